/* The list of presets: first the user's, and then the examples for one chip type. The first click
 * on a preset previews it, and the second click loads it. Each row shows whether its preset is
 * loaded, or was changed after loading.
 *
 * It emits "chosen" (const MuxPreset *) at the first click; the handler should start the preview.
 */
#pragma once

#include "model/preview.h"

#include <adwaita.h>

#define MUX_TYPE_PRESET_LIST (mux_preset_list_get_type())
G_DECLARE_FINAL_TYPE(MuxPresetList, mux_preset_list, MUX, PRESET_LIST, GtkBox)

/* Creates the list of presets. The arguments must live as long as the list. */
MuxPresetList *mux_preset_list_new(MuxPreview *preview, MuxConnection *connection);
/* Shows the example presets for this chip type. With NULL, no examples are shown. */
void mux_preset_list_show_presets_for_chip(MuxPresetList *list, const MuxChip *chip);

/* The user's presets, then the examples for one chip type. A second click on the preset that is
 * being previewed loads it. Each row shows whether its preset is loaded, or was changed since.
 *
 * Signal "chosen" (const MuxPreset *): the handler should preview it. */
#pragma once

#include "model/preview.h"

#include <adwaita.h>

#define MUX_TYPE_PRESET_LIST (mux_preset_list_get_type())
G_DECLARE_FINAL_TYPE(MuxPresetList, mux_preset_list, MUX, PRESET_LIST, GtkBox)

/* Creates the list of presets. The arguments must live as long as the list. */
MuxPresetList *mux_preset_list_new(MuxPreview *preview, MuxConnection *connection);
/* Shows the example presets for this chip type. With NULL, no examples are shown. */
void mux_preset_list_show_presets_for_chip(MuxPresetList *list, const MuxChip *chip);

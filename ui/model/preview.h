/* The preview of a preset: what the preset would change on the bench if it were loaded.
 *
 * The property "name" is the preset's name, or NULL while there is no preview. The signal "changed"
 * is emitted when the preview changes. "resolved" follows when the bench has looked up the preset's
 * devices. */
#pragma once

#include "model/editor.h"

#define MUX_TYPE_PREVIEW (mux_preview_get_type())
G_DECLARE_FINAL_TYPE(MuxPreview, mux_preview, MUX, PREVIEW, GObject)

/* Unref it. */
MuxPreview *mux_preview_new(MuxConnection *connection, MuxEditor *editor);
/* Starts previewing a copy of `preset`. NULL ends the preview. `selected` is the selected device,
 * or NULL. If the preset has one chip of the same type and gives no address, the preview is for
 * that device. */
void mux_preview_show(MuxPreview *self, const MuxPreset *preset, const MuxDevice *selected);
/* Moves the previewed preset's devices to other addresses, with mux_preset_set_addresses. The
 * preset's file is not changed. */
bool mux_preview_set_addresses(MuxPreview *self, const char *const *moves, GError **error);
/* Sends or stages the preset, and ends the preview. If the bench has a different chip at one of the
 * preset's paths, that chip is replaced. */
void mux_preview_send_or_stage_preset(MuxPreview *self);

/* The results of these functions are valid until the next "changed" signal. */

/* Returns the previewed preset, or NULL if there is no preview. */
const MuxPreset *mux_preview_get_preset(MuxPreview *self);
/* Returns a MuxChange for each of the preset's devices. The array is empty until the bench has
 * looked up those devices, and stays empty if that fails. */
const GPtrArray *mux_preview_get_changes(MuxPreview *self);
/* Returns a device of the bench that loading would replace, because the preset has another chip at
 * its path. Returns NULL if there is none. */
const MuxDevice *mux_preview_find_replaced_device(MuxPreview *self);
/* Counts the settings in `change` that the chip is only assumed to have already. If the chip has
 * lost power, those settings need writing too. */
size_t mux_change_count_settings_assumed_to_match(const MuxChange *change);

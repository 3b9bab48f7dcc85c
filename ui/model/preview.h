/* What a preset would change on the bench, before it is loaded.
 *
 * Property "name" (string): the preset's, or NULL while there is none.
 * Signals: "changed"; and after it "resolved", when the bench has found the preset's devices. */
#pragma once

#include "model/editor.h"

#define MUX_TYPE_PREVIEW (mux_preview_get_type())
G_DECLARE_FINAL_TYPE(MuxPreview, mux_preview, MUX, PREVIEW, GObject)

/* Unref it. */
MuxPreview *mux_preview_new(MuxConnection *connection, MuxEditor *editor);
/* Previews a copy of `preset`; NULL ends the preview. If the preset has one chip and no address,
 * and `selected` is that kind of chip, the preset is applied to `selected`. `selected` may be
 * NULL. */
void mux_preview_show(MuxPreview *self, const MuxPreset *preset, const MuxDevice *selected);
/* See mux_preset_set_addresses. The preset's file stays as it is. */
bool mux_preview_set_addresses(MuxPreview *self, const char *const *moves, GError **error);
/* Sends or stages the preset, and ends the preview. Another chip at one of its paths is
 * replaced. */
void mux_preview_send_or_stage_preset(MuxPreview *self);

/* The results of these functions are valid until the next "changed" signal. */

/* NULL while there is none. */
const MuxPreset *mux_preview_get_preset(MuxPreview *self);
/* A MuxChange for each of its devices; empty until the bench has found them, or if it cannot. */
const GPtrArray *mux_preview_get_changes(MuxPreview *self);
/* Returns a device of the bench that loading would replace, because the preset has another chip at
 * its path. Returns NULL if there is none. */
const MuxDevice *mux_preview_find_replaced_device(MuxPreview *self);
/* Counts the settings of the change that the chip is only assumed to have already. If the chip has
 * lost power, it may have none of them. */
size_t mux_change_count_settings_assumed_to_match(const MuxChange *change);

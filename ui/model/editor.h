/* The user's edits: sent at once, or in staged mode collected until they are applied. Property
 * "staging" (boolean, writable); call mux_editor_check_nothing_staged before turning it off. The
 * signal "changed" is emitted when the staged, waiting or failed changes differ, or the undo
 * history does. */
#pragma once

#include "model/sender.h"

#define MUX_TYPE_EDITOR (mux_editor_get_type())
G_DECLARE_FINAL_TYPE(MuxEditor, mux_editor, MUX, EDITOR, GObject)

/* Unref it. */
MuxEditor *mux_editor_new(MuxConnection *connection, MuxSender *sender);

void mux_editor_send_or_stage_edit(MuxEditor *self, const MuxEdit *edit);
void mux_editor_send_or_stage_device_reset(MuxEditor *self, MuxDevice *device);
/* In staged mode an undo is itself staged. */
void mux_editor_undo_or_redo(MuxEditor *self, MuxDirection direction);
/* Returns the title of the step that an undo or a redo would take, or NULL. It is valid until
 * "changed". */
const char *mux_editor_get_undo_or_redo_title(MuxEditor *self, MuxDirection direction);
void mux_editor_send_staged(MuxEditor *self);
void mux_editor_discard_staged(MuxEditor *self);
/* Retries the write that failed last. */
void mux_editor_retry_failed_write(MuxEditor *self);

bool mux_editor_is_staging(MuxEditor *self);
/* An array of MuxChange, with each device as it is now. It is valid until "changed". */
const GPtrArray *mux_editor_get_staged(MuxEditor *self);
/* The number of staged settings, as the user would count them. */
size_t mux_editor_count_staged(MuxEditor *self);
/* Whether nothing is staged. If something is, the user is told. */
bool mux_editor_check_nothing_staged(MuxEditor *self);

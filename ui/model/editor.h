/* The editor takes the user's edits. Normally it sends them at once. In staged mode it collects
 * them until the user presses Apply. The writable boolean property "staging" selects that mode;
 * call mux_editor_check_nothing_staged before turning it off. The signal "changed" is emitted when
 * the staged, waiting or failed changes or the undo history change. */
#pragma once

#include "model/sender.h"

#define MUX_TYPE_EDITOR (mux_editor_get_type())
G_DECLARE_FINAL_TYPE(MuxEditor, mux_editor, MUX, EDITOR, GObject)

/* Unref it. */
MuxEditor *mux_editor_new(MuxConnection *connection, MuxSender *sender);

void mux_editor_send_or_stage_edit(MuxEditor *self, const MuxEdit *edit);
void mux_editor_send_or_stage_device_reset(MuxEditor *self, MuxDevice *device);
/* Undoes or redoes one step. In staged mode, the undo is staged too, and not sent. */
void mux_editor_undo_or_redo(MuxEditor *self, MuxDirection direction);
/* Returns the title of the step that the next undo or redo would apply to, or NULL. It is valid
 * until the next "changed" signal. */
const char *mux_editor_get_undo_or_redo_title(MuxEditor *self, MuxDirection direction);
void mux_editor_send_staged(MuxEditor *self);
void mux_editor_discard_staged(MuxEditor *self);
/* Retries the write that failed last. */
void mux_editor_retry_failed_write(MuxEditor *self);

bool mux_editor_is_staging(MuxEditor *self);
/* Returns the staged changes (a list of MuxChange), each with its device's current state. The array
 * is valid until the next "changed" signal. */
const GPtrArray *mux_editor_get_staged(MuxEditor *self);
/* Returns the number of staged settings to show to the user. */
size_t mux_editor_count_staged(MuxEditor *self);
/* Returns true if nothing is staged. Otherwise it tells the user, and returns false. */
bool mux_editor_check_nothing_staged(MuxEditor *self);

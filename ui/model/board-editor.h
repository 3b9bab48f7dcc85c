/* Saves the window's edits to the open board's file. An edit that would remove a device, a pin or a
 * comment is saved only once the user has agreed.
 *
 * Signal "question" (const MuxBoardDraft *): ask the user, and then call
 * mux_board_editor_save_confirmed_draft. */
#pragma once

#include "model/board-draft.h"
#include "model/board-file.h"
#include "model/commands.h"

#define MUX_TYPE_BOARD_EDITOR (mux_board_editor_get_type())
G_DECLARE_FINAL_TYPE(MuxBoardEditor, mux_board_editor, MUX, BOARD_EDITOR, GObject)

/* Unref the result. */
MuxBoardEditor *mux_board_editor_new(MuxConnection *connection, MuxBoardFile *file);
MuxConnection *mux_board_editor_get_connection(MuxBoardEditor *self);
/* Whether a board file is open. If so, devices and labels must be changed in that file. */
bool mux_board_editor_has_file(MuxBoardEditor *self);

/* Starts a draft of the open board's file. `seen` is the board that the user was looking at, or
 * NULL. Free the result. */
MuxBoardDraft *mux_board_editor_begin_draft(MuxBoardEditor *self, const MuxBoard *seen,
                                            GError **error);
/* Saves `draft`, and takes ownership of it. If the user must agree first, it emits the signal
 * "question" instead. */
bool mux_board_editor_save_draft_or_ask_user(MuxBoardEditor *self, MuxBoardDraft *draft,
                                             GError **error);
/* Saves the draft from the latest "question" signal. Call it when the user has agreed. */
void mux_board_editor_save_confirmed_draft(MuxBoardEditor *self);

/* Each function below makes one complete edit of the board. If the edit fails, the function shows
 * the error to the user. */

/* Adds the device to the board file. If `owner` is not NULL, `func` gets the result, and a failure
 * is not shown to the user. */
void mux_board_editor_add_device(MuxBoardEditor *self, const MuxDevice *device, MuxResultFunc func,
                                 void *owner);
void mux_board_editor_remove_device(MuxBoardEditor *self, const char *name);
void mux_board_editor_remove_pin(MuxBoardEditor *self, const char *name);

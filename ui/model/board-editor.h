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
/* Whether a board file is open, so that devices and labels are changed there. */
bool mux_board_editor_has_file(MuxBoardEditor *self);

/* Returns a draft of the open board's file: see mux_board_draft_new. Free the result. */
MuxBoardDraft *mux_board_editor_begin(MuxBoardEditor *self, const MuxBoard *seen, GError **error);
/* Takes `draft`, and saves it or emits "question". */
bool mux_board_editor_save_draft_or_ask_user(MuxBoardEditor *self, MuxBoardDraft *draft,
                                             GError **error);
/* Saves the draft of the latest "question". */
void mux_board_editor_save_confirmed_draft(MuxBoardEditor *self);

/* Each function below makes one complete edit of the board. If the edit fails, the function shows
 * the error to the user. */

/* If there is an `owner`, `func` gets the result, and nothing is reported. */
void mux_board_editor_add_device(MuxBoardEditor *self, const MuxDevice *device, MuxResultFunc func,
                                 void *owner);
void mux_board_editor_remove_device(MuxBoardEditor *self, const char *name);
void mux_board_editor_remove_pin(MuxBoardEditor *self, const char *name);

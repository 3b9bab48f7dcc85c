/* Manages the board file. It opens and closes the file on the bench, reloads it when it changes,
 * reports its mistakes, and remembers the recent files. The loaded board itself is in
 * MuxConnection. It emits "changed" when the path or the mistakes change, "opened" when a requested
 * board has been opened, and "recent-changed". */
#pragma once

#include "model/connection.h"
#include "model/preferences.h"

#define MUX_TYPE_BOARD_FILE (mux_board_file_get_type())
G_DECLARE_FINAL_TYPE(MuxBoardFile, mux_board_file, MUX, BOARD_FILE, GObject)

/* Unref the result. */
MuxBoardFile *mux_board_file_new(MuxConnection *connection, MuxPreferences *preferences);

/* Opens the board as soon as an adapter is open and the file has no mistakes. */
void mux_board_file_open(MuxBoardFile *self, const char *path);
void mux_board_file_close(MuxBoardFile *self);
/* Saves the bench's devices as a new board file at `path`, and opens it. An existing file is
 * replaced. */
void mux_board_file_save_devices(MuxBoardFile *self, const char *path);
/* Makes the bench read the file again now. */
void mux_board_file_reload(MuxBoardFile *self);

/* The results of these two functions are valid until the next "changed" signal. */

/* Returns the path of the board file that is waiting to be opened. If there is none, it returns the
 * path of the open board, or NULL. */
const char *mux_board_file_get_path(MuxBoardFile *self);
/* Returns all mistakes in that board file, as the text of an error. Returns NULL if it has none. */
const char *mux_board_file_get_mistakes(MuxBoardFile *self);

/* Returns the paths of recent boards that still exist, the latest first. Free the result. */
GStrv mux_board_file_list_recent(MuxBoardFile *self);

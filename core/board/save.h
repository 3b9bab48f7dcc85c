/* Writes a new board file. */
#pragma once

#include "board/board.h"

/* Returns the text of a board file for `board`, with the board name `name`. The text has the speed,
 * the devices with their labels and parameters, the connectors and the links. A device that the
 * user has not named gets a name from its chip's id. `path` is where the file will be saved, or
 * NULL. Free the result. */
char *mux_board_format(const MuxBoard *board, const char *name, const char *path);

/* Writes a new board file. */
#pragma once

#include "board/board.h"

/* Returns the text of a board file called `name`, to be kept at `path`, which may be NULL. It has
 * the speed, the devices with their labels and parameters, the connectors and the links of `board`.
 * A device that the user has not named gets a name from its chip's id. Free the result. */
char *mux_board_format(const MuxBoard *board, const char *name, const char *path);

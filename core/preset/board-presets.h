/* The presets that a board's sequences load. */
#pragma once

#include "board/load.h"

/* Opens each preset of `report`, which is of the board file at `path`. Adds a mistake to the report
 * for a preset that does not load, or that has a chip which the board lacks. */
void mux_board_check_presets(MuxBoardReport *report, const char *path, MuxCatalog *catalog);

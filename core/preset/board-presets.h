/* Checks presets against a board. */
#pragma once

#include "board/load.h"
#include "preset/export.h"

/* Checks each preset that a board's sequences use. `report` is the result of checking the board
 * file at `path`. A mistake is added to it for each preset that does not load, or that has a chip
 * which is not on the board. */
void mux_board_check_presets(MuxBoardReport *report, const char *path, MuxCatalog *catalog);
/* Fails if exporting the preset as C or as a shell script would be unsafe for `board`. Such an
 * export sets a port expander's outputs low for a moment. That is unsafe if a pin is active low or
 * exclusive, or if it powers or resets a chip. */
bool mux_board_check_preset_export_is_safe(const MuxBoard *board, const MuxPreset *preset,
                                           MuxExportFormat format, GError **error);

/* Checks presets against a board. */
#pragma once

#include "board/load.h"
#include "preset/export.h"

/* Opens each preset of `report`, which is of the board file at `path`. Adds a mistake to the report
 * for a preset that does not load, or that has a chip which the board lacks. */
void mux_board_check_presets(MuxBoardReport *report, const char *path, MuxCatalog *catalog);
/* Fails if an export in C or shell would be unsafe for `board`. Such an export sets a port
 * expander's outputs low for a moment. That matters for a pin that is active low or exclusive, or
 * that powers or resets a chip. */
bool mux_board_check_preset_export_is_safe(const MuxBoard *board, const MuxPreset *preset,
                                           MuxExportFormat format, GError **error);

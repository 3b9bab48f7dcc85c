/* Exports a board's sequence as a header file for C99 and C++. */
#pragma once

#include "board/board.h"

/* Returns C code that performs the sequence, on a board that starts in its power-on state. The code
 * does its I/O through functions that the user provides. This needs no adapter. Free the result. */
char *mux_sequence_export_c(MuxBoard *board, const MuxSequence *sequence, MuxCatalog *catalog,
                            GError **error);

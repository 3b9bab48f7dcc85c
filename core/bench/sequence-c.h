/* A board's sequence as a header for C99 and C++. */
#pragma once

#include "board/board.h"

/* It needs no adapter. The code does what the sequence would do on a board that is at power-on,
 * through the user's own functions. Free the result. */
char *mux_sequence_export_c(MuxBoard *board, const MuxSequence *sequence, MuxCatalog *catalog,
                            GError **error);

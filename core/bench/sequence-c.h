/* A board's sequence as a header for C99 and C++. */
#pragma once

#include "board/board.h"

/* Returns C code that does what the sequence would do on a board at power-on. The code calls the
 * user's own functions. This needs no adapter. Free the result. */
char *mux_sequence_export_c(MuxBoard *board, const MuxSequence *sequence, MuxCatalog *catalog,
                            GError **error);

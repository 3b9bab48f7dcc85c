/* Keeps a loaded board up to date: it loads the file again whenever the file has changed on the
 * disk. */
#pragma once

#include "board/board.h"

/* Initialise this struct with zeros. */
typedef struct {
    char *path;      /* NULL if there is no file */
    MuxBoard *board; /* the last board that loaded from this path, or NULL */
    GError *problem; /* the error from loading the file's current version, or NULL */
} MuxBoardSource;

/* Loads `path` again if the file or one of its descriptions has changed. `path` may be NULL. */
void mux_board_source_refresh(MuxBoardSource *file, const char *path, MuxCatalog *catalog);
void mux_board_source_clear(MuxBoardSource *file);

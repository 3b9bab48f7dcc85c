/* A board file that is kept up to date with what is on the disk. */
#pragma once

#include "board/board.h"

/* Start with it zeroed. */
typedef struct {
    char *path;      /* NULL if there is no file */
    MuxBoard *board; /* the last that loaded from this path, or NULL */
    GError *problem; /* why the file does not load now, or NULL */
} MuxBoardSource;

/* Loads `path` again if it, or one of its descriptions, has changed. NULL is no file. */
void mux_board_source_refresh(MuxBoardSource *file, const char *path, MuxCatalog *catalog);
void mux_board_source_clear(MuxBoardSource *file);

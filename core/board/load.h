/* Reads a board file. docs/reference/boards.md has the format. The catalog must outlive the board.
 */
#pragma once

#include "board/board.h"

#define MUX_BOARD_MAX_DEVICES 256
/* the most items in a section, list or sequence that has no limit of its own */
#define MUX_BOARD_MAX_ITEMS 4096
#define MUX_BOARD_MAX_NAME 64
#define MUX_BOARD_MAX_WAIT_S 600
#define MUX_BOARD_MAX_MISTAKES 100 /* the most mistakes that are reported */

/* Reads the file at `path`. The error has every mistake, in the order of the file: each is a line
 * "FILE:LINE: cause" and then its remedy. Unref the result. */
MuxBoard *mux_board_load(const char *path, MuxCatalog *catalog, GError **error);
/* Reads `text` as if it were the file at `path`, from whose folder relative paths start. The error
 * has every mistake. Unref the result. */
MuxBoard *mux_board_parse(const char *text, const char *path, MuxCatalog *catalog, GError **error);

typedef enum { MUX_FILE_OTHER, MUX_FILE_BOARD, MUX_FILE_PRESET, MUX_FILE_DESCRIPTION } MuxFileKind;

/* Tells what a YAML file is meant to be, by its top-level keys, even if it has mistakes. */
MuxFileKind mux_file_get_kind(const char *path);
/* Whether the file is meant to be a board file, even if it has mistakes. */
bool mux_file_is_board(const char *path);

/* Checks whether the name is valid for a device, or for a connector, a pin or a sequence. */
bool mux_board_check_name(const char *name, bool is_device, GError **error);

/* A preset that a sequence loads. */
typedef struct {
    char *preset; /* as in MuxSequenceStep */
    uint32_t line;
} MuxPresetUse;

/* The result of reading a board file. */
typedef struct {
    MuxBoard *board;     /* NULL if there is a mistake */
    GPtrArray *mistakes; /* of GError, in the order of the file */
    GPtrArray *notes;    /* of texts "FILE:LINE: ...": things that are allowed, but may surprise */
    GArray *presets;     /* of MuxPresetUse; they are not opened */
} MuxBoardReport;

/* Reads the file at `path`. Free the result. */
MuxBoardReport *mux_board_check(const char *path, MuxCatalog *catalog);
/* Reads `text` as if it were the file at `path`. Free the result. */
MuxBoardReport *mux_board_check_text(const char *text, const char *path, MuxCatalog *catalog);
void mux_board_report_free(MuxBoardReport *report);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(MuxBoardReport, mux_board_report_free)

/* Reads a board file. docs/reference/boards.md has the format. The catalog must outlive the board.
 */
#pragma once

#include "board/board.h"

#define MUX_BOARD_MAX_DEVICES 256
/* the maximum number of items in a section, list or sequence that has no limit of its own */
#define MUX_BOARD_MAX_ITEMS 4096
#define MUX_BOARD_MAX_NAME 64
#define MUX_BOARD_MAX_WAIT_S 600
#define MUX_BOARD_MAX_MISTAKES 100 /* the maximum number of mistakes that are reported */

/* Loads the board file at `path`. On failure, the error lists every mistake in the file's order,
 * each as a line "FILE:LINE: cause" and then its remedy. Unref the result. */
MuxBoard *mux_board_load(const char *path, MuxCatalog *catalog, GError **error);
/* Loads a board from `text`, as if it were the file at `path`. Relative paths in it start from that
 * file's folder. The error lists every mistake. Unref the result. */
MuxBoard *mux_board_parse(const char *text, const char *path, MuxCatalog *catalog, GError **error);

typedef enum { MUX_FILE_OTHER, MUX_FILE_BOARD, MUX_FILE_PRESET, MUX_FILE_DESCRIPTION } MuxFileKind;

/* Returns which kind of YAML file this is, judged by its top-level keys. It works even if the file
 * has mistakes. */
MuxFileKind mux_file_get_kind(const char *path);
/* Whether the file is meant to be a board file, even if it has mistakes. */
bool mux_file_is_board(const char *path);

/* Checks that `name` is valid. With `is_device` it applies the rules for a device's name. Otherwise
 * it applies those for a connector, a pin or a sequence. */
bool mux_board_check_name(const char *name, bool is_device, GError **error);

/* A preset that a sequence loads. */
typedef struct {
    char *preset; /* the absolute path of a preset file, or the name of a preset in the library */
    uint32_t line;
} MuxPresetUse;

/* The result of reading a board file. */
typedef struct {
    MuxBoard *board;     /* NULL if there is a mistake */
    GPtrArray *mistakes; /* a list of GError, in the order of the file */
    /* warnings of the form "FILE:LINE: ...", about things that are allowed but unusual */
    GPtrArray *notes;
    /* a list of MuxPresetUse: the presets that the sequences load; their files are not checked */
    GArray *presets;
} MuxBoardReport;

/* Loads the board file at `path`, and returns a report with the board or its mistakes. Free the
 * result. */
MuxBoardReport *mux_board_check(const char *path, MuxCatalog *catalog);
/* Does the same as mux_board_check, but reads `text` as if it were the file at `path`. Free the
 * result. */
MuxBoardReport *mux_board_check_text(const char *text, const char *path, MuxCatalog *catalog);
void mux_board_report_free(MuxBoardReport *report);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(MuxBoardReport, mux_board_report_free)

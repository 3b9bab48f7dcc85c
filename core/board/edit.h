/* Edits the text of a board file, for the window. These functions write no file. Each starts from
 * `board->text`, so `board` must have a file. Each keeps the user's comments and layout, and
 * returns the new text, which is checked and has no mistake. Free the result. On failure it returns
 * NULL, and the error lists the mistakes that the change would make. `loses_comments` becomes true
 * if a comment is lost: ask the user before saving that text. */
#pragma once

#include "board/board.h"

/* Adds `device` with its chip, parameters, path and labels. One that the user has not named gets a
 * name from its chip's id. The switches on its path must be on the board. */
char *mux_board_edit_add_device(const MuxBoard *board, MuxCatalog *catalog, const MuxDevice *device,
                                bool *loses_comments, GError **error);
/* Also changes each place that names the device. */
char *mux_board_edit_rename_device(const MuxBoard *board, MuxCatalog *catalog, const char *name,
                                   const char *new_name, bool *loses_comments, GError **error);
/* Gives the device another address or switch channel. What is behind a switch moves with it. */
char *mux_board_edit_move_device(const MuxBoard *board, MuxCatalog *catalog, const char *name,
                                 const MuxPath *path, bool *loses_comments, GError **error);
/* Also takes the device out of each pin's `powers` and `resets`. It is refused, with the lines,
 * while anything else names the device: a connector, link, pin, step, limit or `via`. */
char *mux_board_edit_remove_device(const MuxBoard *board, MuxCatalog *catalog, const char *name,
                                   bool *loses_comments, GError **error);
/* `labels` maps ids to texts. They are added to the device's labels; an empty text removes a
 * label. */
char *mux_board_edit_set_labels(const MuxBoard *board, MuxCatalog *catalog, const char *name,
                                GHashTable *labels, bool *loses_comments, GError **error);
/* `value` is as typed. NULL or an empty text removes the parameter. */
char *mux_board_edit_set_parameter(const MuxBoard *board, MuxCatalog *catalog, const char *name,
                                   const char *id, const char *value, bool *loses_comments,
                                   GError **error);

/* A pin's settings, as the user typed them into a form. */
typedef struct {
    const char *name;
    const char *place; /* "D5" or "io.p00" */
    bool is_active_low, is_input, is_alarm, is_open_drain;
    const char *const *powers, *const *resets; /* names of devices, ending with NULL; or NULL */
} MuxPinDraft;

/* Changes the pin `name` into `pin`, or adds `pin` if `name` is NULL. A new name is also put in
 * each place that names the pin. */
char *mux_board_edit_set_pin(const MuxBoard *board, MuxCatalog *catalog, const char *name,
                             const MuxPinDraft *pin, bool *loses_comments, GError **error);
/* Fails, and names the lines, while a sequence or `exclusive` still names the pin. */
char *mux_board_edit_remove_pin(const MuxBoard *board, MuxCatalog *catalog, const char *name,
                                bool *loses_comments, GError **error);

/* Edits the text of a board file, for the window. These functions write no file. Each starts from
 * `board->text`, so `board` must have a file. Each keeps the user's comments and layout, and
 * returns the new text, which is checked and has no mistake. Free the result. On failure it returns
 * NULL, and the error lists the mistakes that the change would make. `loses_comments` becomes true
 * if a comment is lost: ask the user before saving that text. */
#pragma once

#include "board/board.h"

/* Adds `device` with its chip, parameters, path and labels. If the user has not named the device,
 * its name is made from its chip's id. The bus switches on its path must already be on the
 * board. */
char *mux_board_edit_add_device(const MuxBoard *board, MuxCatalog *catalog, const MuxDevice *device,
                                bool *loses_comments, GError **error);
/* Renames a device, also in every other place of the file that refers to it. */
char *mux_board_edit_rename_device(const MuxBoard *board, MuxCatalog *catalog, const char *name,
                                   const char *new_name, bool *loses_comments, GError **error);
/* Gives the device another address or bus switch channel. If the device is a bus switch, the
 * devices behind it move with it. */
char *mux_board_edit_move_device(const MuxBoard *board, MuxCatalog *catalog, const char *name,
                                 const MuxPath *path, bool *loses_comments, GError **error);
/* Removes a device, also from each pin's `powers` and `resets`. It fails if a connector, link, pin,
 * step, limit or `via` still refers to the device; the error lists those lines. */
char *mux_board_edit_remove_device(const MuxBoard *board, MuxCatalog *catalog, const char *name,
                                   bool *loses_comments, GError **error);
/* Sets labels of a device. `labels` maps ids to texts. An empty text removes that label, and other
 * labels are kept. */
char *mux_board_edit_set_labels(const MuxBoard *board, MuxCatalog *catalog, const char *name,
                                GHashTable *labels, bool *loses_comments, GError **error);
/* Sets a parameter of a device to `value`, exactly as the user typed it. NULL or an empty text
 * removes the parameter. */
char *mux_board_edit_set_parameter(const MuxBoard *board, MuxCatalog *catalog, const char *name,
                                   const char *id, const char *value, bool *loses_comments,
                                   GError **error);

/* A pin's settings, as the user typed them into a form. */
typedef struct {
    const char *name;
    const char *place; /* where the pin is, such as "D5" or "io.p00" */
    bool is_active_low, is_input, is_alarm, is_open_drain;
    const char *const *powers, *const *resets; /* names of devices, ending with NULL; or NULL */
} MuxPinDraft;

/* Replaces the settings of the pin `name` with `pin`. If `name` is NULL, it adds a new pin. If the
 * pin is renamed, every place that refers to it is updated. */
char *mux_board_edit_set_pin(const MuxBoard *board, MuxCatalog *catalog, const char *name,
                             const MuxPinDraft *pin, bool *loses_comments, GError **error);
/* Removes a pin. It fails if a sequence or an `exclusive` group still refers to the pin; the error
 * lists those lines. */
char *mux_board_edit_remove_pin(const MuxBoard *board, MuxCatalog *catalog, const char *name,
                                bool *loses_comments, GError **error);

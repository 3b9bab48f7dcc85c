/* A draft: a change to the board file that is not saved yet. It is made of steps, and after each
 * step it is a valid board. If a step fails, free the draft. */
#pragma once

#include "board/edit.h"

typedef struct MuxBoardDraft MuxBoardDraft;

/* Starts a draft from the current content of the file at `path`. `seen` is the board that the user
 * was looking at, or NULL. It fails if the file has changed since that board was loaded. Free the
 * result. */
MuxBoardDraft *mux_board_draft_new(const char *path, const MuxBoard *seen, MuxCatalog *catalog,
                                   GError **error);
void mux_board_draft_free(MuxBoardDraft *draft);

/* Adds the device to the draft. A different chip at the same path is replaced. If the same chip is
 * already there, it is only renamed. */
bool mux_board_draft_add_device(MuxBoardDraft *draft, const MuxDevice *device, GError **error);

/* The steps of a draft; board/edit.h describes them. Each takes the name that the device or pin has
 * in the draft so far. */

bool mux_board_draft_remove_device(MuxBoardDraft *draft, const char *name, GError **error);
bool mux_board_draft_rename_device(MuxBoardDraft *draft, const char *name, const char *new_name,
                                   GError **error);
bool mux_board_draft_move_device(MuxBoardDraft *draft, const char *name, const MuxPath *path,
                                 GError **error);
bool mux_board_draft_set_labels(MuxBoardDraft *draft, const char *name, GHashTable *labels,
                                GError **error);
bool mux_board_draft_set_parameter(MuxBoardDraft *draft, const char *name, const char *id,
                                   const char *value, GError **error);
bool mux_board_draft_set_pin(MuxBoardDraft *draft, const char *name, const MuxPinDraft *pin,
                             GError **error);
bool mux_board_draft_remove_pin(MuxBoardDraft *draft, const char *name, GError **error);

/* Returns the name of the device or pin that the draft removes, or NULL. */
const char *mux_board_draft_get_removed_item_name(const MuxBoardDraft *draft);
/* Returns the comments that saving would lose, one on each line, as far as they can be found.
 * Returns NULL if every comment is kept. Free the result. */
char *mux_board_draft_list_lost_comments(const MuxBoardDraft *draft);
/* Saves the draft over the board file, atomically. It fails if the file has changed since the draft
 * was started. */
bool mux_board_draft_save(const MuxBoardDraft *draft, GError **error);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(MuxBoardDraft, mux_board_draft_free)

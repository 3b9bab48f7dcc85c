#include "model/board-draft.h"

#include "base/files.h"
#include "board/load.h"

struct MuxBoardDraft {
    MuxCatalog *catalog;
    MuxBoard *start, *board;
    char *removed;
    bool loses_comments;
    bool step_loses_comments; /* true if the latest edit would lose comments from the file */
};

static bool fail_file_was_changed(const char *path, GError **error)
{
    return mux_fail(error, MUX_ERROR_INPUT,
                    "the board file was changed meanwhile, so your edit was not saved\n"
                    "%s stays as it is. Start the edit again.",
                    path);
}

MuxBoardDraft *mux_board_draft_new(const char *path, const MuxBoard *seen, MuxCatalog *catalog,
                                   GError **error)
{
    g_return_val_if_fail(path && catalog, NULL);
    g_autoptr(GError) mistakes = NULL;
    g_autoptr(MuxBoard) board = mux_board_load(path, catalog, &mistakes);
    if (!board) {
        mux_fail(error, MUX_ERROR_INPUT,
                 "the board file cannot be edited here until its mistakes are corrected\n%s",
                 mistakes->message);
        return NULL;
    }
    if (seen && g_strcmp0(seen->text, board->text) != 0) {
        fail_file_was_changed(path, error);
        return NULL;
    }
    MuxBoardDraft *draft = g_new(MuxBoardDraft, 1);
    *draft = (MuxBoardDraft){ .catalog = catalog,
                              .start = mux_board_ref(board),
                              .board = mux_board_ref(board) };
    return draft;
}

void mux_board_draft_free(MuxBoardDraft *draft)
{
    g_return_if_fail(draft);
    mux_board_unref(draft->start);
    mux_board_unref(draft->board);
    g_free(draft->removed);
    g_free(draft);
}

/* Makes `text` the draft's new text, and takes ownership of it. `text` is NULL if the edit failed;
 * it then returns false. */
static bool store_edited_text(MuxBoardDraft *draft, char *text, GError **error)
{
    MuxBoard *board =
        text ? mux_board_parse(text, draft->start->path, draft->catalog, error) : NULL;
    g_free(text);
    if (!board)
        return false;
    mux_board_unref(draft->board);
    draft->board = board;
    draft->loses_comments = draft->loses_comments || draft->step_loses_comments;
    return true;
}

static void record_removed_name(MuxBoardDraft *draft, const char *name)
{
    g_free(draft->removed);
    draft->removed = g_strdup(name);
}

bool mux_board_draft_add_device(MuxBoardDraft *draft, const MuxDevice *device, GError **error)
{
    g_return_val_if_fail(draft && device, false);
    const MuxBoardDevice *there = mux_board_find_device_at_path(draft->board, &device->path);
    if (there && mux_device_is_same(there->device, device))
        return !device->is_named ||
               mux_board_draft_rename_device(draft, there->device->name, device->name, error);
    if (there && !mux_board_draft_remove_device(draft, there->device->name, error))
        return false;
    char *text = mux_board_edit_add_device(draft->board, draft->catalog, device,
                                           &draft->step_loses_comments, error);
    return store_edited_text(draft, text, error);
}

bool mux_board_draft_remove_device(MuxBoardDraft *draft, const char *name, GError **error)
{
    g_return_val_if_fail(draft && name, false);
    record_removed_name(draft, name);
    char *text = mux_board_edit_remove_device(draft->board, draft->catalog, name,
                                              &draft->step_loses_comments, error);
    return store_edited_text(draft, text, error);
}

bool mux_board_draft_rename_device(MuxBoardDraft *draft, const char *name, const char *new_name,
                                   GError **error)
{
    g_return_val_if_fail(draft && name && new_name, false);
    if (g_str_equal(name, new_name))
        return true;
    char *text = mux_board_edit_rename_device(draft->board, draft->catalog, name, new_name,
                                              &draft->step_loses_comments, error);
    return store_edited_text(draft, text, error);
}

bool mux_board_draft_move_device(MuxBoardDraft *draft, const char *name, const MuxPath *path,
                                 GError **error)
{
    g_return_val_if_fail(draft && name && path, false);
    char *text = mux_board_edit_move_device(draft->board, draft->catalog, name, path,
                                            &draft->step_loses_comments, error);
    return store_edited_text(draft, text, error);
}

bool mux_board_draft_set_labels(MuxBoardDraft *draft, const char *name, GHashTable *labels,
                                GError **error)
{
    g_return_val_if_fail(draft && name && labels, false);
    if (!g_hash_table_size(labels))
        return true;
    char *text = mux_board_edit_set_labels(draft->board, draft->catalog, name, labels,
                                           &draft->step_loses_comments, error);
    return store_edited_text(draft, text, error);
}

bool mux_board_draft_set_parameter(MuxBoardDraft *draft, const char *name, const char *id,
                                   const char *value, GError **error)
{
    g_return_val_if_fail(draft && name && id, false);
    char *text = mux_board_edit_set_parameter(draft->board, draft->catalog, name, id, value,
                                              &draft->step_loses_comments, error);
    return store_edited_text(draft, text, error);
}

bool mux_board_draft_set_pin(MuxBoardDraft *draft, const char *name, const MuxPinDraft *pin,
                             GError **error)
{
    g_return_val_if_fail(draft && pin, false);
    char *text = mux_board_edit_set_pin(draft->board, draft->catalog, name, pin,
                                        &draft->step_loses_comments, error);
    return store_edited_text(draft, text, error);
}

bool mux_board_draft_remove_pin(MuxBoardDraft *draft, const char *name, GError **error)
{
    g_return_val_if_fail(draft && name, false);
    record_removed_name(draft, name);
    char *text = mux_board_edit_remove_pin(draft->board, draft->catalog, name,
                                           &draft->step_loses_comments, error);
    return store_edited_text(draft, text, error);
}

const char *mux_board_draft_get_removed_item_name(const MuxBoardDraft *draft)
{
    g_return_val_if_fail(draft, NULL);
    return draft->removed;
}

char *mux_board_draft_list_lost_comments(const MuxBoardDraft *draft)
{
    g_return_val_if_fail(draft, NULL);
    if (!draft->loses_comments)
        return NULL;
    GString *lost = g_string_new(NULL);
    g_auto(GStrv) lines = g_strsplit(draft->start->text, "\n", -1);
    for (size_t i = 0; lines[i]; i++) {
        const char *comment = strchr(g_strchomp(lines[i]), '#');
        if (comment && !strstr(draft->board->text, comment))
            g_string_append_printf(lost, "%s%s", lost->len ? "\n" : "", comment);
    }
    return g_string_free(lost, FALSE);
}

bool mux_board_draft_save(const MuxBoardDraft *draft, GError **error)
{
    g_return_val_if_fail(draft, false);
    const MuxBoard *start = draft->start;
    if (g_str_equal(start->text, draft->board->text))
        return true;
    g_autoptr(MuxBoard) now = mux_board_load(start->path, draft->catalog, NULL);
    if (!now || !g_str_equal(now->text, start->text))
        return fail_file_was_changed(start->path, error);
    return mux_file_save(start->path, draft->board->text, MUX_SAVE_REPLACE, error);
}

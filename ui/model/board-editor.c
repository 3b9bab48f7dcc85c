#include "model/board-editor.h"

#include "model/properties.h"

struct _MuxBoardEditor {
    GObject parent;
    MuxConnection *connection;
    MuxBoardFile *file;
    MuxBoardDraft *in_question;
};

G_DEFINE_FINAL_TYPE(MuxBoardEditor, mux_board_editor, G_TYPE_OBJECT)

bool mux_board_editor_has_file(MuxBoardEditor *self)
{
    g_return_val_if_fail(MUX_IS_BOARD_EDITOR(self), false);
    return mux_connection_get_board(self->connection)->board->path != NULL;
}

MuxBoardDraft *mux_board_editor_begin_draft(MuxBoardEditor *self, const MuxBoard *seen,
                                            GError **error)
{
    g_return_val_if_fail(MUX_IS_BOARD_EDITOR(self), NULL);
    const char *path = mux_connection_get_board(self->connection)->board->path;
    if (path)
        return mux_board_draft_new(path, seen, mux_connection_get_catalog(self->connection), error);
    mux_fail(error, MUX_ERROR_INPUT,
             "the board was closed during this edit\n"
             "Open the board again to edit it.");
    return NULL;
}

static bool save_draft(MuxBoardEditor *self, const MuxBoardDraft *draft, GError **error)
{
    if (!mux_board_draft_save(draft, error))
        return false;
    mux_board_file_reload(self->file);
    return true;
}

bool mux_board_editor_save_draft_or_ask_user(MuxBoardEditor *self, MuxBoardDraft *draft,
                                             GError **error)
{
    g_return_val_if_fail(MUX_IS_BOARD_EDITOR(self) && draft, false);
    g_autoptr(MuxBoardDraft) taken = draft;
    g_autofree char *lost_comments = mux_board_draft_list_lost_comments(draft);
    if (!lost_comments && !mux_board_draft_get_removed_item_name(draft))
        return save_draft(self, draft, error);
    g_clear_pointer(&self->in_question, mux_board_draft_free);
    self->in_question = g_steal_pointer(&taken);
    g_signal_emit_by_name(self, "question", self->in_question);
    return true;
}

static void report_failure(const MuxBoardEditor *self, const GError *error)
{
    if (error)
        mux_messages_report_error(mux_connection_get_messages(self->connection), error);
}

void mux_board_editor_save_confirmed_draft(MuxBoardEditor *self)
{
    g_return_if_fail(MUX_IS_BOARD_EDITOR(self) && self->in_question);
    g_autoptr(MuxBoardDraft) draft = g_steal_pointer(&self->in_question);
    g_autoptr(GError) error = NULL;
    save_draft(self, draft, &error);
    report_failure(self, error);
}

void mux_board_editor_add_device(MuxBoardEditor *self, const MuxDevice *device, MuxResultFunc func,
                                 void *owner)
{
    g_autoptr(GError) error = NULL;
    g_autoptr(MuxBoardDraft) draft = mux_board_editor_begin_draft(self, NULL, &error);
    if (draft && mux_board_draft_add_device(draft, device, &error))
        mux_board_editor_save_draft_or_ask_user(self, g_steal_pointer(&draft), &error);
    if (owner)
        func(owner, NULL, error);
    else
        report_failure(self, error);
}

void mux_board_editor_remove_device(MuxBoardEditor *self, const char *name)
{
    g_autoptr(GError) error = NULL;
    g_autoptr(MuxBoardDraft) draft = mux_board_editor_begin_draft(self, NULL, &error);
    if (draft && mux_board_draft_remove_device(draft, name, &error))
        mux_board_editor_save_draft_or_ask_user(self, g_steal_pointer(&draft), &error);
    report_failure(self, error);
}

void mux_board_editor_remove_pin(MuxBoardEditor *self, const char *name)
{
    g_autoptr(GError) error = NULL;
    g_autoptr(MuxBoardDraft) draft = mux_board_editor_begin_draft(self, NULL, &error);
    if (draft && mux_board_draft_remove_pin(draft, name, &error))
        mux_board_editor_save_draft_or_ask_user(self, g_steal_pointer(&draft), &error);
    report_failure(self, error);
}

MuxConnection *mux_board_editor_get_connection(MuxBoardEditor *self)
{
    g_return_val_if_fail(MUX_IS_BOARD_EDITOR(self), NULL);
    return self->connection;
}

static void finalize(GObject *object)
{
    MuxBoardEditor *self = MUX_BOARD_EDITOR(object);
    g_clear_pointer(&self->in_question, mux_board_draft_free);
    g_object_unref(self->file);
    g_object_unref(self->connection);
    G_OBJECT_CLASS(mux_board_editor_parent_class)->finalize(object);
}

static void mux_board_editor_class_init(MuxBoardEditorClass *class)
{
    G_OBJECT_CLASS(class)->finalize = finalize;
    mux_signal_add(G_OBJECT_CLASS(class), "question", G_TYPE_POINTER);
}

static void mux_board_editor_init(MuxBoardEditor *self)
{
}

MuxBoardEditor *mux_board_editor_new(MuxConnection *connection, MuxBoardFile *file)
{
    g_return_val_if_fail(MUX_IS_CONNECTION(connection) && MUX_IS_BOARD_FILE(file), NULL);
    MuxBoardEditor *self = g_object_new(MUX_TYPE_BOARD_EDITOR, NULL);
    self->connection = g_object_ref(connection);
    self->file = g_object_ref(file);
    return self;
}

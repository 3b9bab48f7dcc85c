#include "dialogs/labels.h"

#include "common/widgets.h"
#include "dialogs/dialog.h"
#include "model/changes.h"
#include "model/commands.h"

typedef struct {
    MuxBoardEditor *editor;
    MuxConnection *connection;
    MuxDevice *device;
    GtkEditable *name;
    GHashTable *entries; /* the text entries, by the id of their input or route */
} Form;

static void free_form_members(void *data)
{
    const Form *form = data;
    mux_device_unref(form->device);
    g_hash_table_unref(form->entries);
}

static bool save_in_file(MuxBoardEditor *editor, const MuxDevice *device, GHashTable *labels,
                         const char *new_name, GError **error)
{
    g_autoptr(MuxBoardDraft) draft = mux_board_editor_begin_draft(editor, NULL, error);
    if (!draft || !mux_board_draft_set_labels(draft, device->name, labels, error))
        return false;
    if (new_name && !mux_board_draft_rename_device(draft, device->name, new_name, error))
        return false;
    return mux_board_editor_save_draft_or_ask_user(editor, g_steal_pointer(&draft), error);
}

/* Sends the labels that the user has changed. The others are not sent, so labels that another
 * program has set meanwhile are kept. */
static void on_accepted(MuxDialog *dialog, const Form *form)
{
    MuxDevice *device =
        mux_devices_find_same(mux_connection_get_devices(form->connection), form->device);
    if (!device) {
        mux_dialog_show_error(dialog, "This device was removed from the bench\n"
                                      "Add the device again, or cancel.");
        return;
    }
    g_autoptr(GHashTable) labels = mux_labels_new();
    GHashTableIter iter;
    g_hash_table_iter_init(&iter, form->entries);
    for (void *id, *entry; g_hash_table_iter_next(&iter, &id, &entry);) {
        g_autofree char *label = mux_entry_get_trimmed(entry);
        const char *old = g_hash_table_lookup(form->device->labels, id);
        if (!g_str_equal(label, old ? old : ""))
            g_hash_table_insert(labels, g_strdup(id), g_steal_pointer(&label));
    }
    g_autofree char *name = mux_entry_get_trimmed(form->name);
    const char *new_name = *name && !g_str_equal(name, form->device->name) ? name : NULL;
    if (mux_board_editor_has_file(form->editor)) {
        g_autoptr(GError) error = NULL;
        save_in_file(form->editor, device, labels, new_name, &error);
        mux_dialog_close_unless_error(dialog, error);
    } else {
        mux_command_set_names(form->connection, device, new_name, labels,
                              mux_dialog_close_or_show_error, dialog);
    }
}

/* Adds a text entry in which the user can name one input or output. `own` is its default label. If
 * an input appears in several blocks, it gets only one entry. */
static void add_label(MuxDialog *dialog, GtkListBox *list, char *id, const char *own)
{
    const Form *form = mux_dialog_get_data(dialog);
    if (g_hash_table_contains(form->entries, id))
        return;
    GtkEditable *entry =
        mux_dialog_add_entry(dialog, list, own, g_hash_table_lookup(form->device->labels, id));
    g_object_set(entry, "placeholder-text", own, NULL);
    g_hash_table_insert(form->entries, id, entry);
}

void mux_labels_show(GtkWidget *parent, MuxBoardEditor *editor, MuxDevice *device)
{
    g_return_if_fail(GTK_IS_WIDGET(parent) && MUX_IS_BOARD_EDITOR(editor) && device);
    const MuxChip *chip = device->chip;
    MuxDialog *dialog = mux_dialog_new(parent, "Names", "_Done", 460);
    Form *form = mux_dialog_new_data(dialog, sizeof *form, free_form_members);
    *form = (Form){
        .editor = editor,
        .connection = mux_board_editor_get_connection(editor),
        .device = mux_device_ref(device),
        .name = mux_dialog_add_entry(dialog, mux_dialog_add_list(dialog, NULL), "This device",
                                     device->is_named ? device->name : NULL),
        .entries = g_hash_table_new(g_str_hash, g_str_equal),
    };
    mux_dialog_add(dialog, mux_paragraph_new("The window, muxctl, the log and presets all use "
                                             "these names.",
                                             "dim-label note"));
    GtkListBox *list = chip->n_blocks ? mux_dialog_add_list(dialog, "Inputs") : NULL;
    for (size_t b = 0; b < chip->n_blocks; b++)
        for (size_t i = 0; i < chip->blocks[b].n_inputs; i++) {
            const MuxInput *input = &chip->blocks[b].inputs[i];
            if (input->kind != MUX_KIND_NONE || g_hash_table_contains(device->labels, input->id))
                add_label(dialog, list, input->id, input->label);
        }
    list = chip->n_blocks ? mux_dialog_add_list(dialog, "Outputs") : NULL;
    if (list) {
        for (size_t i = 0; i < chip->n_fields; i++)
            if (chip->fields[i].block)
                add_label(dialog, list, chip->fields[i].id, chip->fields[i].label);
    }
    g_signal_connect(dialog, "accepted", G_CALLBACK(on_accepted), form);
    gtk_window_present(GTK_WINDOW(dialog));
    gtk_widget_grab_focus(GTK_WIDGET(form->name));
}

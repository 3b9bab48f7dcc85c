#include "dialogs/labels.h"

#include "common/widgets.h"
#include "dialogs/dialog.h"
#include "model/changes.h"
#include "model/commands.h"

typedef struct {
    MuxConnection *connection;
    MuxDevice *device;
    GtkEditable *name;
    GHashTable *entries; /* by the id of an input or a route */
} Form;

static void clear_form(void *data)
{
    const Form *form = data;
    mux_device_unref(form->device);
    g_hash_table_unref(form->entries);
}

/* Only what the user changed is sent, so that another program's names stay. */
static void on_accepted(MuxDialog *dialog, const Form *form)
{
    MuxDevice *device =
        mux_devices_find_same(mux_connection_get_devices(form->connection), form->device);
    if (!device) {
        mux_dialog_show_error(dialog, "This device has left the bench\nAdd it again, or cancel.");
        return;
    }
    g_autoptr(GHashTable) labels = mux_labels_new();
    GHashTableIter iter;
    g_hash_table_iter_init(&iter, form->entries);
    for (void *id, *entry; g_hash_table_iter_next(&iter, &id, &entry);) {
        g_autofree char *label = g_strstrip(g_strdup(gtk_editable_get_text(entry)));
        const char *old = g_hash_table_lookup(form->device->labels, id);
        if (!g_str_equal(label, old ? old : ""))
            g_hash_table_insert(labels, g_strdup(id), g_steal_pointer(&label));
    }
    mux_command_set_labels(form->connection, device, labels);
    g_autofree char *name = g_strstrip(g_strdup(gtk_editable_get_text(form->name)));
    g_autoptr(MuxDevice) named = mux_device_new(name, device->chip, &device->path);
    if (*name && !g_str_equal(name, form->device->name))
        mux_command_add(form->connection, named);
    mux_dialog_finish(dialog, NULL);
}

/* An input that is in several blocks has one name. */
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

void mux_labels_show(GtkWidget *parent, MuxConnection *connection, MuxDevice *device)
{
    g_return_if_fail(GTK_IS_WIDGET(parent) && MUX_IS_CONNECTION(connection) && device);
    const MuxChip *chip = device->chip;
    MuxDialog *dialog = mux_dialog_new(parent, "Names", "_Done", 460);
    Form *form = mux_dialog_new_data(dialog, sizeof *form, clear_form);
    *form = (Form){ connection, mux_device_ref(device),
                    mux_dialog_add_entry(dialog, mux_dialog_add_list(dialog, NULL), "This device",
                                         device->is_named ? device->name : NULL),
                    g_hash_table_new(g_str_hash, g_str_equal) };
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
    for (size_t i = 0; list && i < chip->n_fields; i++)
        if (chip->fields[i].block)
            add_label(dialog, list, chip->fields[i].id, chip->fields[i].label);
    g_signal_connect(dialog, "accepted", G_CALLBACK(on_accepted), form);
    gtk_window_present(GTK_WINDOW(dialog));
    gtk_widget_grab_focus(GTK_WIDGET(form->name));
}

/* The user's own names for a chip's inputs and outputs. */
#include "dialogs/dialogs.h"

#include "common/widgets.h"
#include "dialogs/sheet.h"

static void on_accepted(MuxSheet *sheet, MuxSession *session)
{
    g_autoptr(GHashTable) labels = g_hash_table_new_full(g_str_hash, g_str_equal, NULL, g_free);
    GHashTableIter iter;
    g_hash_table_iter_init(&iter, g_object_get_data(G_OBJECT(sheet), "entries"));
    for (void *id, *entry; g_hash_table_iter_next(&iter, &id, &entry);) {
        g_autofree char *name = g_strstrip(g_strdup(gtk_editable_get_text(entry)));
        if (*name)
            g_hash_table_insert(labels, id, g_steal_pointer(&name));
    }
    mux_session_set_labels(session, labels);
    mux_sheet_finish(sheet, NULL);
}

/* An input that is in several blocks has one name. */
static void add_name(MuxSheet *sheet, GtkListBox *list, const MuxView *view, char *id,
                     const char *label)
{
    GHashTable *entries = g_object_get_data(G_OBJECT(sheet), "entries");
    if (g_hash_table_contains(entries, id))
        return;
    GtkEditable *entry =
        mux_sheet_add_entry(sheet, list, label, g_hash_table_lookup(view->labels, id));
    g_object_set(entry, "placeholder-text", label, NULL);
    if (!g_hash_table_size(entries))
        gtk_window_set_focus(GTK_WINDOW(sheet), GTK_WIDGET(entry));
    g_hash_table_insert(entries, id, entry);
}

void mux_labels_show(GtkWidget *parent, MuxSession *session)
{
    const MuxView *view = mux_session_get_view(session);
    const MuxChip *chip = view->device.chip;
    MuxSheet *sheet = mux_sheet_new(parent, "Name Inputs and Outputs", "_Done", 460);
    g_object_set_data_full(G_OBJECT(sheet), "entries", g_hash_table_new(g_str_hash, g_str_equal),
                           (GDestroyNotify)g_hash_table_unref);
    mux_sheet_add(sheet, mux_paragraph_new("The matrix shows these names, and presets keep them.",
                                           "dim-label"));
    GtkListBox *list = mux_sheet_add_list(sheet, "Inputs");
    for (size_t b = 0; b < chip->n_blocks; b++)
        for (size_t i = 0; i < chip->blocks[b].n_inputs; i++) {
            const MuxInput *input = &chip->blocks[b].inputs[i];
            if (input->kind != MUX_KIND_NONE || g_hash_table_contains(view->labels, input->id))
                add_name(sheet, list, view, input->id, input->label);
        }
    list = mux_sheet_add_list(sheet, "Outputs");
    for (size_t i = 0; i < chip->n_fields; i++)
        if (chip->fields[i].block)
            add_name(sheet, list, view, chip->fields[i].id, chip->fields[i].label);
    g_signal_connect(sheet, "accepted", G_CALLBACK(on_accepted), session);
    gtk_window_present(GTK_WINDOW(sheet));
}

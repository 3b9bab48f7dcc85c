#include "common/value-entry.h"

struct _MuxValueEntry {
    GtkEntry parent;
    char *value;
    bool is_finished; /* the user has pressed Enter or Escape, and has not left the entry since */
};

G_DEFINE_FINAL_TYPE(MuxValueEntry, mux_value_entry, GTK_TYPE_ENTRY)

static bool is_edited(MuxValueEntry *entry)
{
    return !g_str_equal(entry->value, gtk_editable_get_text(GTK_EDITABLE(entry)));
}

bool mux_value_entry_is_being_typed(MuxValueEntry *entry)
{
    g_return_val_if_fail(MUX_IS_VALUE_ENTRY(entry), false);
    if (!(gtk_widget_get_state_flags(GTK_WIDGET(entry)) & GTK_STATE_FLAG_FOCUS_WITHIN))
        return false;
    /* After Enter, the whole text is selected, to show that typing has ended. But GTK removes that
     * selection when the user selects text elsewhere. So `is_finished` is checked first, and the
     * selection only after it. */
    if (entry->is_finished && !is_edited(entry))
        return false;
    int start, end;
    const bool has_selection = gtk_editable_get_selection_bounds(GTK_EDITABLE(entry), &start, &end);
    return !has_selection || end - start < gtk_entry_get_text_length(GTK_ENTRY(entry));
}

void mux_value_entry_revert(MuxValueEntry *entry)
{
    g_return_if_fail(MUX_IS_VALUE_ENTRY(entry));
    if (!is_edited(entry))
        return;
    gtk_editable_set_text(GTK_EDITABLE(entry), entry->value);
    if (gtk_widget_get_focus_child(GTK_WIDGET(entry)))
        gtk_editable_select_region(GTK_EDITABLE(entry), 0, -1);
}

void mux_value_entry_show(MuxValueEntry *entry, const char *text)
{
    g_return_if_fail(MUX_IS_VALUE_ENTRY(entry) && text);
    const bool edited = is_edited(entry);
    g_free(entry->value);
    entry->value = g_strdup(text);
    if (!edited)
        mux_value_entry_revert(entry);
}

static void on_activate(MuxValueEntry *entry)
{
    entry->is_finished = true;
    if (!is_edited(entry))
        return;
    g_autofree char *text = g_strstrip(g_strdup(gtk_editable_get_text(GTK_EDITABLE(entry))));
    mux_value_entry_revert(entry);
    g_signal_emit_by_name(entry, "typed", text);
}

static gboolean on_escape(GtkWidget *widget, GVariant *args, void *data)
{
    const bool edited = is_edited(MUX_VALUE_ENTRY(widget));
    MUX_VALUE_ENTRY(widget)->is_finished = true;
    mux_value_entry_revert(MUX_VALUE_ENTRY(widget));
    return edited;
}

static void state_flags_changed(GtkWidget *widget, GtkStateFlags previous)
{
    GTK_WIDGET_CLASS(mux_value_entry_parent_class)->state_flags_changed(widget, previous);
    if (previous & ~gtk_widget_get_state_flags(widget) & GTK_STATE_FLAG_FOCUS_WITHIN) {
        MUX_VALUE_ENTRY(widget)->is_finished = false;
        mux_value_entry_revert(MUX_VALUE_ENTRY(widget));
        gtk_editable_select_region(GTK_EDITABLE(widget), 0, 0);
    }
}

static void finalize(GObject *object)
{
    g_free(MUX_VALUE_ENTRY(object)->value);
    G_OBJECT_CLASS(mux_value_entry_parent_class)->finalize(object);
}

static void mux_value_entry_class_init(MuxValueEntryClass *class)
{
    G_OBJECT_CLASS(class)->finalize = finalize;
    GTK_WIDGET_CLASS(class)->state_flags_changed = state_flags_changed;
    gtk_widget_class_add_binding(GTK_WIDGET_CLASS(class), GDK_KEY_Escape, 0, on_escape, NULL);
    g_signal_new("typed", MUX_TYPE_VALUE_ENTRY, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE,
                 1, G_TYPE_STRING);
}

static void mux_value_entry_init(MuxValueEntry *entry)
{
    entry->value = g_strdup("");
    /* Turn off the entry's own undo. Ctrl+Z then undoes the last change to a chip, even while this
     * entry has the focus. */
    gtk_editable_set_enable_undo(GTK_EDITABLE(entry), FALSE);
    gtk_widget_add_css_class(GTK_WIDGET(entry), "value");
    g_signal_connect(entry, "activate", G_CALLBACK(on_activate), NULL);
}

GtkWidget *mux_value_entry_new(void)
{
    return g_object_new(MUX_TYPE_VALUE_ENTRY, NULL);
}

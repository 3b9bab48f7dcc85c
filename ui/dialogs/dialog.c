#include "dialogs/dialog.h"

#include "common/widgets.h"
#include "model/remedies.h"

/* The room in pixels to leave around a dialog. A dialog that needs more height scrolls. */
#define MARGINS 120
#define LEAST_HEIGHT 360

struct _MuxDialog {
    AdwWindow parent;
    AdwHeaderBar *header;
    GtkWidget *cancel, *accept, *frame;
    GtkScrolledWindow *scroller;
    GtkLabel *error_label;
    GtkBox *body;
    void *data;
    GDestroyNotify clear_data;
};

G_DEFINE_FINAL_TYPE(MuxDialog, mux_dialog, ADW_TYPE_WINDOW)

static void on_accept(MuxDialog *dialog)
{
    if (gtk_widget_get_sensitive(dialog->accept))
        g_signal_emit_by_name(dialog, "accepted");
}

static void finalize(GObject *object)
{
    const MuxDialog *dialog = MUX_DIALOG(object);
    if (dialog->clear_data)
        dialog->clear_data(dialog->data);
    g_free(dialog->data);
    G_OBJECT_CLASS(mux_dialog_parent_class)->finalize(object);
}

static void mux_dialog_class_init(MuxDialogClass *class)
{
    G_OBJECT_CLASS(class)->finalize = finalize;
    GtkWidgetClass *widget = GTK_WIDGET_CLASS(class);
    gtk_widget_class_set_template_from_resource(widget, MUX_RESOURCE("dialogs/dialog.ui"));
    gtk_widget_class_bind_template_child(widget, MuxDialog, header);
    gtk_widget_class_bind_template_child(widget, MuxDialog, cancel);
    gtk_widget_class_bind_template_child(widget, MuxDialog, accept);
    gtk_widget_class_bind_template_child(widget, MuxDialog, error_label);
    gtk_widget_class_bind_template_child(widget, MuxDialog, scroller);
    gtk_widget_class_bind_template_child(widget, MuxDialog, frame);
    gtk_widget_class_bind_template_child(widget, MuxDialog, body);
    gtk_widget_class_bind_template_callback(widget, on_accept);
    gtk_widget_class_add_binding_action(widget, GDK_KEY_Escape, 0, "window.close", NULL);
    g_signal_new("accepted", MUX_TYPE_DIALOG, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE,
                 0);
}

/* Measures how tall the dialog's content is at the dialog's fixed width. A scrolled window cannot
 * be left to do this: it asks for the height without giving a width, and wrapping text then reports
 * far too much. */
static void measure_frame(GtkWidget *frame, GtkOrientation orientation, int for_size, int *minimum,
                          int *natural, int *minimum_baseline, int *natural_baseline)
{
    GtkWidget *body = gtk_widget_get_first_child(frame);
    int asked, least;
    gtk_widget_get_size_request(frame, &asked, NULL);
    gtk_widget_measure(body, GTK_ORIENTATION_HORIZONTAL, -1, &least, NULL, NULL, NULL);
    *minimum = MAX(asked, least);
    if (orientation == GTK_ORIENTATION_VERTICAL)
        gtk_widget_measure(body, orientation, MAX(asked, least), minimum, NULL, NULL, NULL);
    *natural = *minimum;
}

static void allocate_frame(GtkWidget *frame, int width, int height, int baseline)
{
    gtk_widget_allocate(gtk_widget_get_first_child(frame), width, height, -1, NULL);
}

static void mux_dialog_init(MuxDialog *dialog)
{
    gtk_widget_init_template(GTK_WIDGET(dialog));
    gtk_widget_set_layout_manager(dialog->frame,
                                  gtk_custom_layout_new(NULL, measure_frame, allocate_frame));
}

void mux_dialog_set_accept_label(MuxDialog *dialog, const char *verb, gboolean destructive)
{
    gtk_button_set_label(GTK_BUTTON(dialog->accept), verb);
    mux_widget_set_class(dialog->accept, "destructive-action", destructive);
    mux_widget_set_class(dialog->accept, "suggested-action", !destructive);
}

MuxDialog *mux_dialog_new(GtkWidget *parent, const char *title, const char *verb, int width)
{
    GtkWidget *window = GTK_WIDGET(gtk_widget_get_root(parent));
    MuxDialog *dialog =
        g_object_new(MUX_TYPE_DIALOG, "title", title, "transient-for", window, NULL);
    /* Take the height limit from the main window, and not from the parent. The parent may be a
     * small dialog, and this dialog may be taller than that. */
    while (gtk_window_get_transient_for(GTK_WINDOW(window)))
        window = GTK_WIDGET(gtk_window_get_transient_for(GTK_WINDOW(window)));
    int unused, height = gtk_widget_get_height(window);
    if (!height) /* the main window is not on the screen yet */
        gtk_window_get_default_size(GTK_WINDOW(window), &unused, &height);
    gtk_scrolled_window_set_max_content_height(dialog->scroller,
                                               MAX(height - MARGINS, LEAST_HEIGHT));
    gtk_widget_set_size_request(dialog->frame, width, -1);
    gtk_widget_set_visible(dialog->cancel, verb != NULL);
    gtk_widget_set_visible(dialog->accept, verb != NULL);
    adw_header_bar_set_show_start_title_buttons(dialog->header, !verb);
    adw_header_bar_set_show_end_title_buttons(dialog->header, !verb);
    if (verb)
        mux_dialog_set_accept_label(dialog, verb, FALSE);
    return dialog;
}

void mux_dialog_fill_height(MuxDialog *dialog)
{
    gtk_widget_set_size_request(GTK_WIDGET(dialog->scroller), -1,
                                gtk_scrolled_window_get_max_content_height(dialog->scroller));
}

void mux_dialog_set_can_accept(MuxDialog *dialog, gboolean can_accept)
{
    gtk_widget_set_sensitive(dialog->accept, can_accept);
}

void *mux_dialog_new_data(MuxDialog *dialog, size_t size, GDestroyNotify clear)
{
    g_return_val_if_fail(MUX_IS_DIALOG(dialog) && !dialog->data, NULL);
    dialog->clear_data = clear;
    return dialog->data = g_malloc0(size);
}

void *mux_dialog_get_data(MuxDialog *dialog)
{
    return dialog->data;
}

void mux_dialog_add(MuxDialog *dialog, GtkWidget *child)
{
    gtk_box_append(dialog->body, child);
}

void mux_dialog_add_button(MuxDialog *dialog, GtkWidget *button)
{
    adw_header_bar_pack_start(dialog->header, button);
}

static void on_action_clicked(GObject *button, GtkWindow *dialog)
{
    gtk_widget_activate_action(GTK_WIDGET(gtk_window_get_transient_for(dialog)),
                               g_object_get_data(button, "action"), NULL);
}

void mux_dialog_add_action(MuxDialog *dialog, const char *label, const char *action)
{
    GtkWidget *button = gtk_button_new_with_mnemonic(label);
    g_object_set_data_full(G_OBJECT(button), "action", g_strdup(action), g_free);
    g_signal_connect(button, "clicked", G_CALLBACK(on_action_clicked), dialog);
    mux_dialog_add_button(dialog, button);
}

GtkListBox *mux_dialog_add_list(MuxDialog *dialog, const char *title)
{
    GtkWidget *list = g_object_new(GTK_TYPE_LIST_BOX, "selection-mode", GTK_SELECTION_NONE, NULL);
    gtk_widget_add_css_class(list, "boxed-list");
    mux_widget_set_accessible_name(list, title ? title : gtk_window_get_title(GTK_WINDOW(dialog)));
    if (title)
        mux_dialog_add(dialog, mux_label_new(title, "heading"));
    mux_dialog_add(dialog, list);
    return GTK_LIST_BOX(list);
}

AdwActionRow *mux_dialog_add_row(GtkListBox *list, const char *title, const char *subtitle)
{
    g_autofree char *first = g_markup_escape_text(title, -1);
    g_autofree char *second = g_markup_escape_text(subtitle ? subtitle : "", -1);
    AdwActionRow *row = g_object_new(ADW_TYPE_ACTION_ROW, "title", first, "subtitle", second, NULL);
    mux_widget_set_accessible_name(GTK_WIDGET(row), title);
    gtk_list_box_append(list, GTK_WIDGET(row));
    return row;
}

GtkEditable *mux_dialog_add_entry(MuxDialog *dialog, GtkListBox *list, const char *label,
                                  const char *text)
{
    GtkWidget *entry = g_object_new(GTK_TYPE_ENTRY, "text", text ? text : "", "valign",
                                    GTK_ALIGN_CENTER, "width-chars", 24, NULL);
    mux_widget_set_accessible_name(entry, label);
    g_signal_connect_swapped(entry, "activate", G_CALLBACK(on_accept), dialog);
    AdwActionRow *row = mux_dialog_add_row(list, label, NULL);
    gtk_widget_set_focusable(GTK_WIDGET(row), FALSE);
    adw_action_row_add_suffix(row, entry);
    return GTK_EDITABLE(entry);
}

char *mux_entry_get_trimmed(GtkEditable *entry)
{
    return g_strstrip(g_strdup(gtk_editable_get_text(entry)));
}

GtkDropDown *mux_dialog_add_choice(GtkListBox *list, const char *label, const char *const *choices,
                                   const char *chosen)
{
    GtkDropDown *choice = GTK_DROP_DOWN(gtk_drop_down_new_from_strings(choices));
    if (chosen) {
        for (guint i = 0; choices[i]; i++)
            if (g_str_equal(choices[i], chosen))
                gtk_drop_down_set_selected(choice, i);
    }
    gtk_widget_set_valign(GTK_WIDGET(choice), GTK_ALIGN_CENTER);
    mux_drop_down_set_accessible_name(choice, label);
    AdwActionRow *row = mux_dialog_add_row(list, label, NULL);
    gtk_widget_set_focusable(GTK_WIDGET(row), FALSE);
    adw_action_row_add_suffix(row, GTK_WIDGET(choice));
    return choice;
}

const char *mux_drop_down_get_text(GtkDropDown *choice)
{
    GtkStringObject *item = gtk_drop_down_get_selected_item(choice);
    return item ? gtk_string_object_get_string(item) : NULL;
}

void mux_dialog_show_error(MuxDialog *dialog, const char *message)
{
    const char *remedy = NULL;
    g_autofree char *worded = message ? mux_remedies_reword_for_window(message) : NULL;
    g_autofree char *cause = worded ? mux_message_split_cause_and_remedy(worded, &remedy) : NULL;
    g_autofree char *text = remedy ? g_strconcat(cause, "\n", remedy, NULL) : g_strdup(cause);
    mux_label_set_text_or_hide(dialog->error_label, text);
}

void mux_dialog_close_unless_error(MuxDialog *dialog, const GError *error)
{
    if (error)
        mux_dialog_show_error(dialog, error->message);
    else
        gtk_window_close(GTK_WINDOW(dialog));
}

void mux_dialog_close_or_show_error(void *dialog, void *result, const GError *error)
{
    mux_dialog_close_unless_error(dialog, error);
}

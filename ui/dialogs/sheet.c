#include "dialogs/sheet.h"

#include "common/widgets.h"

/* A sheet scrolls rather than outgrow the window that it is for. */
#define MARGINS 120
#define LEAST_HEIGHT 360

struct _MuxSheet {
    AdwWindow parent;
    AdwHeaderBar *header;
    GtkWidget *cancel, *accept, *frame;
    GtkScrolledWindow *scroller;
    GtkLabel *complaint;
    GtkBox *body;
};

G_DEFINE_FINAL_TYPE(MuxSheet, mux_sheet, ADW_TYPE_WINDOW)

static void on_accept(MuxSheet *sheet)
{
    g_signal_emit_by_name(sheet, "accepted");
}

static void mux_sheet_class_init(MuxSheetClass *class)
{
    GtkWidgetClass *widget = GTK_WIDGET_CLASS(class);
    gtk_widget_class_set_template_from_resource(widget, MUX_RESOURCE("dialogs/sheet.ui"));
    gtk_widget_class_bind_template_child(widget, MuxSheet, header);
    gtk_widget_class_bind_template_child(widget, MuxSheet, cancel);
    gtk_widget_class_bind_template_child(widget, MuxSheet, accept);
    gtk_widget_class_bind_template_child(widget, MuxSheet, complaint);
    gtk_widget_class_bind_template_child(widget, MuxSheet, scroller);
    gtk_widget_class_bind_template_child(widget, MuxSheet, frame);
    gtk_widget_class_bind_template_child(widget, MuxSheet, body);
    gtk_widget_class_bind_template_callback(widget, on_accept);
    gtk_widget_class_add_binding_action(widget, GDK_KEY_Escape, 0, "window.close", NULL);
    g_signal_new("accepted", MUX_TYPE_SHEET, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE,
                 0);
}

/* A scrolled window asks its child's height without telling the width, which for wrapping text is
 * far too much. The sheet's width is fixed, so the frame answers for that. */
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

static void mux_sheet_init(MuxSheet *sheet)
{
    gtk_widget_init_template(GTK_WIDGET(sheet));
    gtk_widget_set_layout_manager(sheet->frame,
                                  gtk_custom_layout_new(NULL, measure_frame, allocate_frame));
}

void mux_sheet_set_verb(MuxSheet *sheet, const char *verb, gboolean destructive)
{
    gtk_button_set_label(GTK_BUTTON(sheet->accept), verb);
    mux_widget_set_class(sheet->accept, "destructive-action", destructive);
    mux_widget_set_class(sheet->accept, "suggested-action", !destructive);
}

MuxSheet *mux_sheet_new(GtkWidget *parent, const char *title, const char *verb, int width)
{
    GtkWidget *window = GTK_WIDGET(gtk_widget_get_root(parent));
    MuxSheet *sheet = g_object_new(MUX_TYPE_SHEET, "title", title, "transient-for", window, NULL);
    gtk_scrolled_window_set_max_content_height(
        sheet->scroller, MAX(gtk_widget_get_height(window) - MARGINS, LEAST_HEIGHT));
    gtk_widget_set_size_request(sheet->frame, width, -1);
    gtk_widget_set_visible(sheet->cancel, verb != NULL);
    gtk_widget_set_visible(sheet->accept, verb != NULL);
    adw_header_bar_set_show_start_title_buttons(sheet->header, !verb);
    adw_header_bar_set_show_end_title_buttons(sheet->header, !verb);
    if (verb)
        mux_sheet_set_verb(sheet, verb, FALSE);
    return sheet;
}

void *mux_sheet_new_data(MuxSheet *sheet, size_t size)
{
    void *data = g_malloc0(size);
    g_object_set_data_full(G_OBJECT(sheet), "data", data, g_free);
    return data;
}

void *mux_sheet_get_data(MuxSheet *sheet)
{
    return g_object_get_data(G_OBJECT(sheet), "data");
}

void mux_sheet_add(MuxSheet *sheet, GtkWidget *child)
{
    gtk_box_append(sheet->body, child);
}

void mux_sheet_add_button(MuxSheet *sheet, GtkWidget *button)
{
    adw_header_bar_pack_start(sheet->header, button);
}

GtkListBox *mux_sheet_add_list(MuxSheet *sheet, const char *title)
{
    GtkWidget *list = g_object_new(GTK_TYPE_LIST_BOX, "selection-mode", GTK_SELECTION_NONE, NULL);
    gtk_widget_add_css_class(list, "boxed-list");
    mux_widget_set_name(list, title ? title : gtk_window_get_title(GTK_WINDOW(sheet)));
    if (title)
        mux_sheet_add(sheet, mux_label_new(title, "heading"));
    mux_sheet_add(sheet, list);
    return GTK_LIST_BOX(list);
}

AdwActionRow *mux_sheet_add_row(GtkListBox *list, const char *title, const char *subtitle)
{
    g_autofree char *first = g_markup_escape_text(title, -1);
    g_autofree char *second = g_markup_escape_text(subtitle ? subtitle : "", -1);
    AdwActionRow *row = g_object_new(ADW_TYPE_ACTION_ROW, "title", first, "subtitle", second, NULL);
    mux_widget_set_name(GTK_WIDGET(row), title);
    gtk_list_box_append(list, GTK_WIDGET(row));
    return row;
}

GtkEditable *mux_sheet_add_entry(MuxSheet *sheet, GtkListBox *list, const char *label,
                                 const char *text)
{
    GtkWidget *entry = g_object_new(GTK_TYPE_ENTRY, "text", text ? text : "", "valign",
                                    GTK_ALIGN_CENTER, "width-chars", 24, NULL);
    mux_widget_set_name(entry, label);
    g_signal_connect_swapped(entry, "activate", G_CALLBACK(on_accept), sheet);
    AdwActionRow *row = mux_sheet_add_row(list, label, NULL);
    gtk_widget_set_focusable(GTK_WIDGET(row), FALSE);
    adw_action_row_add_suffix(row, entry);
    return GTK_EDITABLE(entry);
}

void mux_sheet_complain(MuxSheet *sheet, const char *message)
{
    const char *remedy = NULL;
    g_autofree char *cause = message ? mux_message_split(message, &remedy) : NULL;
    g_autofree char *text = remedy ? g_strconcat(cause, "\n", remedy, NULL) : g_strdup(cause);
    mux_label_show(sheet->complaint, text);
}

void mux_sheet_finish(MuxSheet *sheet, const GError *error)
{
    if (error)
        mux_sheet_complain(sheet, error->message);
    else
        gtk_window_close(GTK_WINDOW(sheet));
}

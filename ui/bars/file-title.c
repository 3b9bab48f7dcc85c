#include "bars/file-title.h"

#include "common/widgets.h"

/* The name is never cut to fewer characters than this. */
#define LEAST_NAME_CHARS 16

static void show_name(GtkLabel *label, GParamSpec *spec, MuxOpenFile *file)
{
    const char *path = mux_open_file_get_path(file);
    GtkWidget *title = gtk_widget_get_parent(GTK_WIDGET(label));
    gtk_widget_set_visible(title, path != NULL);
    if (!path)
        return;
    g_autofree char *name = g_filename_display_basename(path);
    g_autofree char *place = mux_path_shorten(path);
    gtk_label_set_text(label, name);
    gtk_label_set_width_chars(label, (int)MIN(g_utf8_strlen(name, -1), LEAST_NAME_CHARS));
    gtk_widget_set_tooltip_text(GTK_WIDGET(label), place);
}

GtkWidget *mux_file_title_new(MuxOpenFile *file)
{
    g_return_val_if_fail(MUX_IS_OPEN_FILE(file), NULL);
    GtkBox *title = g_object_new(GTK_TYPE_BOX, "spacing", 6, "css-name", "filetitle",
                                 "accessible-role", GTK_ACCESSIBLE_ROLE_GROUP, NULL);
    GtkLabel *name = GTK_LABEL(mux_label_new(NULL, "heading"));
    gtk_label_set_ellipsize(name, PANGO_ELLIPSIZE_MIDDLE);
    GtkWidget *close = mux_icon_button_new("window-close-symbolic", "Back to the Bench");
    gtk_actionable_set_action_name(GTK_ACTIONABLE(close), "win.close-file");
    mux_widget_set_accessible_name(GTK_WIDGET(title), "Open file");
    gtk_box_append(title, gtk_image_new_from_icon_name("document-open-symbolic"));
    gtk_box_append(title, GTK_WIDGET(name));
    gtk_box_append(title, close);
    g_signal_connect_object(file, "notify::path", G_CALLBACK(show_name), name, G_CONNECT_SWAPPED);
    show_name(name, NULL, file);
    return GTK_WIDGET(title);
}

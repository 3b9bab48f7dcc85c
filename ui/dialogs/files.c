#include "dialogs/files.h"

#define KEY "file-request"

static GFile *last_folder;

typedef struct {
    GtkFileChooserNative *chooser;
    GtkWidget *parent;
    MuxFileFunc func;
    void *data;
} Request;

static void free_request(void *data)
{
    g_autofree Request *request = data;
    g_object_unref(request->chooser);
}

static void on_response(GtkFileChooser *chooser, int response, Request *request)
{
    g_autoptr(GFile) file = gtk_file_chooser_get_file(chooser);
    g_autofree char *path = file ? g_file_get_path(file) : NULL;
    const Request answered = *request;
    g_object_set_data(G_OBJECT(request->parent), KEY, NULL);
    if (response != GTK_RESPONSE_ACCEPT || !path)
        return;
    g_autoptr(GFile) folder = g_file_get_parent(file);
    g_set_object(&last_folder, folder);
    answered.func(path, answered.data);
}

static GtkFileChooser *new_chooser(GtkWidget *parent, const char *title,
                                   GtkFileChooserAction action, MuxFileFunc func, void *data)
{
    Request *request = g_new0(Request, 1);
    GtkWindow *window = GTK_WINDOW(gtk_widget_get_root(parent));
    *request = (Request){ .chooser = gtk_file_chooser_native_new(title, window, action, NULL, NULL),
                          .parent = parent,
                          .func = func,
                          .data = data };
    g_object_set_data_full(G_OBJECT(parent), KEY, request, free_request);
    gtk_native_dialog_set_modal(GTK_NATIVE_DIALOG(request->chooser), TRUE);
    g_signal_connect(request->chooser, "response", G_CALLBACK(on_response), request);
    /* Start in the current folder. By default the chooser would show the recent files, and a bench
     * computer may have none. */
    if (!last_folder)
        last_folder = g_file_new_for_path(".");
    gtk_file_chooser_set_current_folder(GTK_FILE_CHOOSER(request->chooser), last_folder, NULL);
    return GTK_FILE_CHOOSER(request->chooser);
}

void mux_file_chooser_show_open(GtkWidget *parent, MuxFileFunc func, void *data)
{
    GtkFileChooser *chooser = new_chooser(parent, "Open", GTK_FILE_CHOOSER_ACTION_OPEN, func, data);
    gtk_native_dialog_show(GTK_NATIVE_DIALOG(chooser));
}

void mux_file_chooser_show_save(GtkWidget *parent, const char *title, const char *name,
                                MuxFileFunc func, void *data)
{
    GtkFileChooser *chooser = new_chooser(parent, title, GTK_FILE_CHOOSER_ACTION_SAVE, func, data);
    gtk_file_chooser_set_current_name(chooser, name);
    gtk_native_dialog_show(GTK_NATIVE_DIALOG(chooser));
}

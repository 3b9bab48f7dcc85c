#include "board/export-picture.h"

#include "common/widgets.h"
#include "dialogs/files.h"
#include "picture/picture.h"

typedef struct {
    GtkWidget *window;
    MuxBoardModel *model;
    MuxMessages *messages;
} Context;

static void export_to_file(const char *path, void *data)
{
    const Context *c = data;
    g_autoptr(GError) error = NULL;
    g_autofree char *short_path = mux_path_shorten(path);
    if (mux_picture_export(mux_board_model_get_board(c->model),
                           mux_board_model_get_shown_devices(c->model), path, &error))
        mux_messages_notify(c->messages, "Exported the picture to %s", short_path);
    else
        mux_messages_report_error(c->messages, error);
}

static void on_export(GSimpleAction *action, GVariant *extension, void *data)
{
    Context *c = data;
    const char *board = mux_board_model_get_board(c->model)->name;
    g_autofree char *name =
        g_strconcat(board ? board : "board", ".", g_variant_get_string(extension, NULL), NULL);
    mux_file_chooser_show_save(c->window, "Export the Picture", g_strdelimit(name, "/:", '-'),
                               export_to_file, c);
}

void mux_export_picture_add_action(GtkApplicationWindow *window, MuxBoardModel *model,
                                   MuxMessages *messages)
{
    static const GActionEntry entry = { .name = "export-picture",
                                        .activate = on_export,
                                        .parameter_type = "s" };
    g_return_if_fail(GTK_IS_APPLICATION_WINDOW(window) && MUX_IS_BOARD_MODEL(model));
    Context *c = g_new(Context, 1);
    *c = (Context){ .window = GTK_WIDGET(window), .model = model, .messages = messages };
    g_object_set_data_full(G_OBJECT(window), "picture-context", c, g_free);
    g_action_map_add_action_entries(G_ACTION_MAP(window), &entry, 1, c);
}

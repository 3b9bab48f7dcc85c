#include "check-actions.h"

#include "dialogs/verify.h"

typedef struct {
    GtkWidget *window;
    MuxModels *models;
} Context;

static void on_verify(GSimpleAction *action, GVariant *target, void *data)
{
    const Context *c = data;
    mux_verify_show(c->window, c->models->connection, NULL,
                    mux_preview_get_preset(c->models->preview));
}

/* The target is the preset's path and its name. */
static void on_verify_preset(GSimpleAction *action, GVariant *target, void *data)
{
    const Context *c = data;
    const char *path;
    g_variant_get(target, "(&s&s)", &path, NULL);
    mux_verify_show(c->window, c->models->connection, path, NULL);
}

void mux_check_actions_add(GtkApplicationWindow *window, MuxModels *models)
{
    static const GActionEntry entries[] = {
        { .name = "verify", .activate = on_verify },
        { .name = "verify-preset", .activate = on_verify_preset, .parameter_type = "(ss)" },
    };
    g_return_if_fail(GTK_IS_APPLICATION_WINDOW(window) && models);
    Context *c = g_new(Context, 1);
    *c = (Context){ .window = GTK_WIDGET(window), .models = models };
    g_object_set_data_full(G_OBJECT(window), "check-context", c, g_free);
    g_action_map_add_action_entries(G_ACTION_MAP(window), entries, G_N_ELEMENTS(entries), c);
}

#include "check-actions.h"

#include "compare/compare-dialog.h"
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

/* Verifies the unit against a preset. The GTK action's target has the preset's path and its
 * name. */
static void on_verify_preset(GSimpleAction *action, GVariant *target, void *data)
{
    const Context *c = data;
    const char *path;
    g_variant_get(target, "(&s&s)", &path, NULL);
    mux_verify_show(c->window, c->models->connection, path, NULL);
}

/* Returns the devices with which to decode the recordings. First come the devices of the open log
 * file, including any that the user has named in it. A device of the bench is added if none of
 * those has its bus path. Unref the result. */
static GPtrArray *list_devices(MuxModels *models)
{
    GPtrArray *devices = mux_devices_copy(mux_open_file_get_devices(models->file));
    const GPtrArray *on_bench = mux_connection_get_devices(models->connection);
    for (guint i = 0; i < on_bench->len; i++) {
        MuxDevice *device = on_bench->pdata[i];
        if (!mux_devices_find(devices, &device->path))
            g_ptr_array_add(devices, mux_device_ref(device));
    }
    return devices;
}

static void on_compare(GSimpleAction *action, GVariant *target, void *data)
{
    static const MuxReadOptions no_choices = { .scl = NULL };
    const Context *c = data;
    MuxOpenFile *file = c->models->file;
    const char *opened = mux_open_file_get_path(file);
    g_autoptr(GPtrArray) devices = list_devices(c->models);
    g_autoptr(MuxComparer) comparer =
        mux_comparer_new(mux_connection_get_catalog(c->models->connection), devices,
                         opened ? mux_open_file_get_read_options(file) : &no_choices);
    if (opened)
        mux_comparer_set_path(comparer, MUX_SIDE_GOOD, opened);
    mux_compare_dialog_show(c->window, comparer);
}

void mux_check_actions_add(GtkApplicationWindow *window, MuxModels *models)
{
    static const GActionEntry entries[] = {
        { .name = "compare", .activate = on_compare },
        { .name = "verify", .activate = on_verify },
        { .name = "verify-preset", .activate = on_verify_preset, .parameter_type = "(ss)" },
    };
    g_return_if_fail(GTK_IS_APPLICATION_WINDOW(window) && models);
    Context *c = g_new(Context, 1);
    *c = (Context){ .window = GTK_WIDGET(window), .models = models };
    g_object_set_data_full(G_OBJECT(window), "check-context", c, g_free);
    g_action_map_add_action_entries(G_ACTION_MAP(window), entries, G_N_ELEMENTS(entries), c);
}

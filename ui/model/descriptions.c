#include "model/descriptions.h"

#include "model/properties.h"

/* The delay before a reload, because an editor may save a file in several steps. */
#define SETTLE_MS 150

struct _MuxDescriptions {
    GObject parent;
    MuxConnection *connection;
    GHashTable *monitors; /* by path */
    char *problem;        /* the last error that was shown to the user, or NULL */
    guint source;
};

G_DEFINE_FINAL_TYPE(MuxDescriptions, mux_descriptions, G_TYPE_OBJECT)

static void reload_descriptions(void *data)
{
    MuxDescriptions *self = data;
    self->source = 0;
    MuxMessages *messages = mux_connection_get_messages(self->connection);
    if (self->problem && g_strcmp0(self->problem, mux_messages_get_problem(messages)->text) == 0)
        mux_messages_dismiss(messages);
    g_clear_pointer(&self->problem, g_free);

    const GPtrArray *devices = mux_connection_get_devices(self->connection);
    for (guint i = 0; i < devices->len; i++) {
        const MuxDevice *device = devices->pdata[i];
        if (!device->chip->is_users || !device->chip->path)
            continue;
        g_autoptr(GError) error = NULL;
        const MuxChip *chip =
            mux_catalog_reload(mux_connection_get_catalog(self->connection), device->chip, &error);
        if (chip && chip != device->chip)
            mux_messages_notify(messages, "Reloaded the description of the %s", chip->name);
        if (chip || self->problem)
            continue;
        self->problem =
            g_strdup_printf("%s\nThe last good description stays in use.", error->message);
        mux_messages_fail(messages, MUX_REMEDY_NONE, "%s", self->problem);
    }
    mux_connection_apply_bus_speed(self->connection);
}

static void on_description_file_changed(MuxDescriptions *self)
{
    g_clear_handle_id(&self->source, g_source_remove);
    self->source = g_timeout_add_once(SETTLE_MS, reload_descriptions, self);
}

static void on_devices_changed(MuxDescriptions *self)
{
    const GPtrArray *devices = mux_connection_get_devices(self->connection);
    for (guint i = 0; i < devices->len; i++) {
        const MuxDevice *device = devices->pdata[i];
        const char *path = device->chip->path;
        if (!device->chip->is_users || !path || g_hash_table_contains(self->monitors, path))
            continue;
        g_autoptr(GFile) file = g_file_new_for_path(path);
        GFileMonitor *monitor = g_file_monitor_file(file, G_FILE_MONITOR_NONE, NULL, NULL);
        if (!monitor)
            continue;
        mux_signal_connect(self, monitor, "changed", G_CALLBACK(on_description_file_changed));
        g_hash_table_insert(self->monitors, g_strdup(path), monitor);
    }
}

static void finalize(GObject *object)
{
    MuxDescriptions *self = MUX_DESCRIPTIONS(object);
    g_clear_handle_id(&self->source, g_source_remove);
    g_hash_table_unref(self->monitors);
    g_free(self->problem);
    g_object_unref(self->connection);
    G_OBJECT_CLASS(mux_descriptions_parent_class)->finalize(object);
}

static void mux_descriptions_class_init(MuxDescriptionsClass *class)
{
    G_OBJECT_CLASS(class)->finalize = finalize;
}

static void mux_descriptions_init(MuxDescriptions *self)
{
    self->monitors = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, g_object_unref);
}

MuxDescriptions *mux_descriptions_new(MuxConnection *connection)
{
    g_return_val_if_fail(MUX_IS_CONNECTION(connection), NULL);
    MuxDescriptions *self = g_object_new(MUX_TYPE_DESCRIPTIONS, NULL);
    self->connection = g_object_ref(connection);
    mux_signal_connect(self, connection, "notify::devices", G_CALLBACK(on_devices_changed));
    return self;
}

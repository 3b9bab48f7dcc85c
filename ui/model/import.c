#include "model/import.h"

typedef struct {
    MuxConnection *connection;
    MuxPreferences *preferences;
    const char *group;
    GKeyFile *file;   /* a copy of window.ini, for the bus thread */
    GPtrArray *moved; /* the names of the key file's groups that were imported */
} Import;

static MuxDevice *parse_device(const Import *job, const char *text, GError **error)
{
    int address = -1;
    const MuxChip *chip = mux_catalog_parse_chip_and_address(
        mux_connection_get_catalog(job->connection), text, &address, error);
    if (!chip)
        return NULL;
    return mux_device_new(
        NULL, chip, &(MuxPath){ .address = address < 0 ? chip->addresses[0] : (uint8_t)address });
}

/* Moves a device's labels from window.ini to the bench. If the bench already has a label for the
 * same input or output, that newer label is kept. */
static bool import_labels_to_bench(const Import *job, MuxBench *bench, const char *group,
                                   MuxDevice *device)
{
    g_autoptr(GHashTable) labels = mux_labels_new();
    g_auto(GStrv) ids = g_key_file_get_keys(job->file, group, NULL, NULL);
    for (char **id = ids; *id; id++) {
        char *name = g_key_file_get_string(job->file, group, *id, NULL);
        if (name && !g_hash_table_contains(device->labels, *id))
            g_hash_table_insert(labels, g_strdup(*id), g_steal_pointer(&name));
        g_free(name);
    }
    return mux_bench_set_labels(bench, device, labels, NULL);
}

static void run_import(void *data, MuxBench *bench, GError **error)
{
    const Import *job = data;
    /* The imported devices belong in the adapter's own device list. While a board file is open,
     * that list cannot be changed, so the import is left for later. */
    g_autoptr(MuxBoardView) view = mux_bench_get_board(bench, error);
    if (!view || view->board->name)
        return;
    g_autoptr(GPtrArray) listed = mux_bench_list_devices(bench, error);
    if (!listed)
        return;
    g_auto(GStrv) chips = g_key_file_get_string_list(job->file, job->group, "chips", NULL, NULL);
    for (char **text = chips; text && *text; text++) {
        GError **first = *error ? NULL : error;
        g_autoptr(MuxDevice) device = parse_device(job, *text, first);
        const MuxDevice *there = device ? mux_devices_find(listed, &device->path) : NULL;
        if (device && !(there && there->is_named))
            mux_bench_add_device(bench, device, false, first);
    }
    g_ptr_array_add(job->moved, g_strdup(job->group));

    g_autoptr(GPtrArray) now = mux_bench_list_devices(bench, NULL);
    g_autofree char *prefix = g_strconcat(job->group, " labels ", NULL);
    if (!now)
        return;
    for (guint i = 0; i < now->len; i++) {
        MuxDevice *device = now->pdata[i];
        g_autofree char *path = mux_path_format(&device->path);
        g_autofree char *group = g_strconcat(prefix, device->chip->id, "@", path, NULL);
        if (g_key_file_has_group(job->file, group) &&
            import_labels_to_bench(job, bench, group, device))
            g_ptr_array_add(job->moved, g_steal_pointer(&group));
    }
}

static void finish_import(void *data, const GError *error)
{
    const Import *job = data;
    for (guint i = 0; i < job->moved->len; i++)
        mux_preferences_remove_group(job->preferences, job->moved->pdata[i]);
    mux_preferences_save(job->preferences);
    if (error)
        mux_messages_warn(mux_connection_get_messages(job->connection), MUX_REMEDY_NONE,
                          "A chip from the last time that the window ran was not restored: %s",
                          error->message);
}

static void free_import(void *data)
{
    g_autofree Import *job = data;
    g_key_file_unref(job->file);
    g_ptr_array_unref(job->moved);
}

void mux_import_devices_from_window_ini(MuxConnection *connection, MuxPreferences *preferences)
{
    static const MuxJobClass class = {
        .prepare = NULL, .run = run_import, .done = finish_import, .free = free_import
    };
    g_return_if_fail(MUX_IS_CONNECTION(connection) && MUX_IS_PREFERENCES(preferences));
    const char *group = mux_connection_get_simulator(connection) ? "simulated bench" : "bench";
    gsize length;
    g_autofree char *text =
        g_key_file_to_data(mux_preferences_get_file(preferences), &length, NULL);
    g_autofree char *start = g_strconcat("[", group, NULL);
    if (!strstr(text, start))
        return;
    const Import job = { .connection = connection,
                         .preferences = preferences,
                         .group = group,
                         .file = g_key_file_new(),
                         .moved = g_ptr_array_new_with_free_func(g_free) };
    g_key_file_load_from_data(job.file, text, length, G_KEY_FILE_NONE, NULL);
    mux_connection_queue(connection, &class, g_memdup2(&job, sizeof job));
}

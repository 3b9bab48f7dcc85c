#include "bench/calls/host.h"

#include "base/files.h"

#include <unistd.h>

#define CANCEL_CHECK_US (50 * G_TIME_SPAN_MILLISECOND)

static void on_warning(const char *text, void *host)
{
    mux_host_notify_once(host, text);
}

static void on_device_written(const MuxDevice *device, void *data)
{
    const MuxHost *host = data;
    /* While a board file is open, the adapter's own device list is not changed. The user gets that
     * list back, with its names, after closing the board. */
    if (!mux_inventory_get_open_board(host->inventory))
        mux_inventory_add_written_device(host->inventory, device);
}

MuxHost *mux_host_new(const MuxTransport *transport, MuxCatalog *catalog, const char *id)
{
    g_autofree char *name = g_uri_escape_string(id, ":", FALSE);
    g_autofree char *relative = g_build_filename("remembered", name, NULL);
    MuxHost *host = g_new(MuxHost, 1);
    *host = (MuxHost){ .transport = transport,
                       .catalog = catalog,
                       .id = g_strdup(id),
                       .folder = transport ? mux_dir_get_path(MUX_DIR_STATE, relative) : NULL,
                       .clients = g_ptr_array_new(),
                       .board_serial = g_random_int(),
                       .poll_turns = mux_path_table_new(g_free),
                       .last_channels = mux_path_table_new(g_free),
                       .published = mux_devices_new() };
    host->inventory = mux_inventory_new(catalog, host->folder, id, on_warning, host);
    host->knowledge = mux_knowledge_new(host->folder, on_device_written, host);
    g_mutex_init(&host->clients_lock);
    g_mutex_init(&host->turn_lock);
    g_cond_init(&host->turn_changed);
    return host;
}

static void free_host(MuxHost *host)
{
    mux_bus_free(host->bus);
    mux_knowledge_free(host->knowledge);
    mux_inventory_free(host->inventory);
    g_ptr_array_unref(host->clients);
    g_ptr_array_unref(host->published);
    g_hash_table_unref(host->poll_turns);
    g_hash_table_unref(host->last_channels);
    mux_board_view_free(host->published_view);
    mux_board_unref(host->board);
    mux_board_unref(host->told_board);
    g_clear_error(&host->closed);
    g_mutex_clear(&host->clients_lock);
    g_mutex_clear(&host->turn_lock);
    g_cond_clear(&host->turn_changed);
    g_free(host->recent_reads.text);
    g_free(host->folder);
    g_free(host->id);
    g_free(host);
}

MuxHostClient *mux_host_add_client(MuxHost *host, const MuxBench *bench)
{
    MuxHostClient *client = g_new(MuxHostClient, 1);
    *client = (MuxHostClient){ .bench = *bench,
                               .host = host,
                               .told = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL),
                               .sample_warnings =
                                   g_hash_table_new_full(g_str_hash, g_str_equal, g_free, g_free) };
    g_mutex_lock(&host->clients_lock);
    g_ptr_array_add(host->clients, client);
    g_mutex_unlock(&host->clients_lock);
    return client;
}

void mux_host_remove_client(MuxHostClient *client)
{
    MuxHost *host = client->host;
    g_mutex_lock(&host->clients_lock);
    g_ptr_array_remove(host->clients, client);
    const bool was_last = !host->clients->len;
    g_mutex_unlock(&host->clients_lock);
    g_hash_table_unref(client->told);
    g_hash_table_unref(client->sample_warnings);
    if (was_last)
        free_host(host);
}

static void leave_queue(MuxHost *host, MuxHostClient *client)
{
    g_mutex_lock(&host->turn_lock);
    g_queue_remove(&host->turns, client);
    g_cond_broadcast(&host->turn_changed);
    g_mutex_unlock(&host->turn_lock);
}

/* Waits until it is this client's turn to use the host. Returns false if `cancellable` is cancelled
 * first; the client is then still in the queue. `cancellable` may be NULL. */
static bool wait_in_queue(MuxHostClient *client, GCancellable *cancellable, GError **error)
{
    MuxHost *host = client->host;
    bool is_cancelled = false;
    g_mutex_lock(&host->turn_lock);
    g_queue_push_tail(&host->turns, client);
    while (!is_cancelled && g_queue_peek_head(&host->turns) != client) {
        g_cond_wait_until(&host->turn_changed, &host->turn_lock,
                          g_get_monotonic_time() + CANCEL_CHECK_US);
        is_cancelled = g_cancellable_set_error_if_cancelled(cancellable, error);
    }
    g_mutex_unlock(&host->turn_lock);
    return !is_cancelled;
}

static bool lock_folder(MuxHost *host, GError **error)
{
    host->folder_lock = -1;
    return !host->folder || mux_folder_lock(host->folder, &host->folder_lock) ||
           mux_fail(error, MUX_ERROR_ADAPTER,
                    "Another program is in the middle of a change on %s\n"
                    "Wait for that program to finish, or end it. Then try again.",
                    host->id);
}

bool mux_host_wait_for_turn_on_bench(MuxHostClient *client, GError **error)
{
    MuxHost *host = client->host;
    if (!wait_in_queue(client, client->bench.client.cancellable, error) ||
        !lock_folder(host, error)) {
        leave_queue(host, client);
        return false;
    }
    host->caller = client;
    return true;
}

void mux_host_wait_for_turn_again(MuxHostClient *client)
{
    wait_in_queue(client, NULL, NULL);
    lock_folder(client->host, NULL);
    client->host->caller = client;
}

void mux_host_end_turn_on_bench(MuxHost *host)
{
    if (host->folder_lock >= 0)
        close(host->folder_lock);
    leave_queue(host, g_steal_pointer(&host->caller));
}

void mux_host_notify(MuxHost *host, const char *format, ...)
{
    va_list args;
    va_start(args, format);
    g_autofree char *text = g_strdup_vprintf(format, args);
    va_end(args);
    const MuxBenchClient *client = &host->caller->bench.client;
    if (client->notice && !host->is_quiet)
        client->notice(text, client->data);
}

void mux_host_notify_once(MuxHost *host, const char *text)
{
    if (!host->is_quiet && g_hash_table_add(host->caller->told, g_strdup(text)))
        mux_host_notify(host, "%s", text);
}

void mux_host_pass_on_bus_notices(MuxHost *host)
{
    if (!host->bus)
        return;
    for (char *text; (text = mux_bus_take_notice(host->bus)); g_free(text))
        mux_host_notify(host, "%s", text);
}

/* An event for the clients. Exactly one of its members is set. */
typedef struct {
    const MuxEntry *entry;
    GPtrArray *devices;
    MuxApplied *applied;
    const MuxBoardView *view;
    const GError *closed;
} ClientEvent;

static void send_event(MuxHost *host, ClientEvent event)
{
    G_GNUC_UNUSED g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&host->clients_lock);
    for (size_t i = 0; i < host->clients->len; i++) {
        const MuxHostClient *handle = host->clients->pdata[i];
        const MuxBenchClient *client = &handle->bench.client;
        const bool is_own = handle == host->caller;
        if (event.closed && client->closed)
            client->closed(event.closed, client->data);
        if (!is_own && !client->hears_all)
            continue;
        if (event.entry && client->entry)
            client->entry(event.entry, client->data);
        if (event.devices && client->devices)
            client->devices(event.devices, client->data);
        if (event.view && client->board)
            client->board(event.view, client->data);
        if (event.applied && client->applied) {
            event.applied->is_own = is_own;
            client->applied(event.applied, client->data);
        }
    }
}

void mux_host_notify_entry(MuxHost *host, const MuxEntry *entry)
{
    MuxEntry signed_entry = *entry;
    if (entry->kind != MUX_ENTRY_HEARD)
        signed_entry.author = host->caller->bench.client.author;
    send_event(host, (ClientEvent){ .entry = &signed_entry });
}

void mux_host_notify_changes_applied(MuxHost *host, const char *title, GPtrArray *undo,
                                     GPtrArray *redo)
{
    MuxApplied applied = {
        .author = host->caller->bench.client.author, .title = title, .undo = undo, .redo = redo
    };
    send_event(host, (ClientEvent){ .applied = &applied });
}

void mux_host_notify_devices(MuxHost *host, GPtrArray *devices)
{
    send_event(host, (ClientEvent){ .devices = devices });
}

void mux_host_notify_board(MuxHost *host, const MuxBoardView *view)
{
    send_event(host, (ClientEvent){ .view = view });
}

MuxPollTurn *mux_host_get_poll_schedule_of_device(MuxHost *host, const MuxPath *path)
{
    MuxPollTurn *turn = g_hash_table_lookup(host->poll_turns, path);
    if (!turn) {
        turn = g_new(MuxPollTurn, 1);
        *turn = (MuxPollTurn){ .path = *path };
        g_hash_table_insert(host->poll_turns, &turn->path, turn);
    }
    return turn;
}

void mux_host_close(MuxHost *host, const GError *why)
{
    g_autofree char *cause = g_strndup(why->message, strcspn(why->message, "\n"));
    const MuxEntry marker = { .kind = MUX_ENTRY_MARKER,
                              .time_ns = g_get_real_time() * 1000,
                              .note = cause };
    mux_host_notify_entry(host, &marker);
    g_clear_pointer(&host->bus, mux_bus_free);
    host->closed = g_error_copy(why);
    send_event(host, (ClientEvent){ .closed = why });
}

bool mux_host_open_bus(MuxHost *host, GError **error)
{
    if (host->bus)
        return true;
    if (host->closed) {
        g_propagate_error(error, g_error_copy(host->closed));
        return false;
    }
    if (!host->transport)
        return mux_fail(error, MUX_ERROR_NO_ADAPTER,
                        "No adapter is connected\n"
                        "Choose an adapter first.");
    if (host->is_listening)
        return mux_fail(error, MUX_ERROR_ADAPTER,
                        "%s is listening to another controller\n"
                        "Stop listening first.",
                        host->id);
    host->bus = host->transport->open(host->id, host->catalog, error);
    host->set_hz = MUX_SPEED_STANDARD;
    host->has_told_bus = false;
    mux_host_pass_on_bus_notices(host);
    return host->bus != NULL;
}

/* Gives the clients copies of the host's board and devices, and notifies them when either
 * changes. */
#include "bench/calls/host.h"

GArray *mux_host_list_simulated_chips(MuxHost *host)
{
    return host->bus && host->bus->class->list_chips
               ? host->bus->class->list_chips(host->bus)
               : g_array_new(FALSE, FALSE, sizeof(MuxBusChip));
}

static void tell_simulator_of_open_board(MuxHost *host)
{
    MuxBoard *open = mux_inventory_get_open_board(host->inventory);
    const bool is_news = !host->has_told_bus || open != host->told_board;
    const bool bus_follows_boards = host->bus && host->bus->class->expect_board;
    const bool board_has_never_loaded =
        !open && mux_inventory_get_board_load_error(host->inventory);
    if (!bus_follows_boards || !is_news || board_has_never_loaded)
        return;
    host->bus->class->expect_board(host->bus, open);
    mux_host_pass_on_bus_notices(host);
    mux_board_unref(host->told_board);
    host->told_board = open ? mux_board_ref(open) : NULL;
    host->has_told_bus = true;
}

MuxBoard *mux_host_get_board(MuxHost *host)
{
    tell_simulator_of_open_board(host);
    g_autoptr(GArray) bus_chips = mux_host_list_simulated_chips(host);
    MuxBoard *board = mux_inventory_get_open_or_unnamed_board(host->inventory, bus_chips,
                                                              host->bus ? host->bus->wiring : NULL);
    if (board != host->board) {
        mux_board_unref(host->board);
        host->board = mux_board_ref(board);
        host->board_serial++;
    }
    return board;
}

MuxDevice *mux_host_copy_known_device(MuxHost *host, const MuxChip *chip, const MuxPath *path)
{
    const MuxChip *complete =
        mux_inventory_get_newest_chip_description(host->inventory, chip, path);
    MuxDevice *device = mux_knowledge_copy_device(host->knowledge, complete, path);
    mux_inventory_apply_name_and_labels(host->inventory, device);
    return device;
}

GPtrArray *mux_host_list_devices(MuxHost *host)
{
    const MuxBoard *board = mux_host_get_board(host);
    GPtrArray *devices = mux_devices_new();
    for (size_t i = 0; i < board->devices->len; i++) {
        const MuxBoardDevice *item = board->devices->pdata[i];
        g_ptr_array_add(devices,
                        mux_host_copy_known_device(host, item->device->chip, &item->device->path));
    }
    g_autoptr(GArray) pins = mux_pins_list(board, &host->pins, devices);
    for (size_t i = 0; i < devices->len; i++)
        mux_pins_update_device_held_state(board, pins, devices->pdata[i]);
    mux_devices_sort(devices);
    return devices;
}

/* Returns a snapshot of the board and its pins. `devices` is the result of
 * mux_host_list_devices. */
static MuxBoardView *make_board_view(MuxHost *host, const GPtrArray *devices)
{
    const GError *problem = mux_inventory_get_board_load_error(host->inventory);
    const bool is_plain = !host->board->name && host->bus;
    MuxBoardView *view = g_new(MuxBoardView, 1);
    *view = (MuxBoardView){ .board = mux_board_ref(host->board),
                            .serial = host->board_serial,
                            .path = g_intern_string(mux_inventory_get_board_path(host->inventory)),
                            .wiring = is_plain ? host->bus->wiring : NULL,
                            .pins = mux_pins_list(host->board, &host->pins, devices),
                            .holds_pins = mux_adapter_pins_get_held(&host->pins) != 0,
                            .problem = problem ? g_strdup(problem->message) : NULL };
    if (!is_plain)
        return view;
    for (uint8_t number = 0; number < MUX_N_ADAPTER_PINS; number++) {
        const MuxPinState state = mux_adapter_pins_get_pin_state(&host->pins, number);
        if (host->bus->spare_pins >> number & 1)
            g_array_append_val(view->pins, state);
    }
    return view;
}

MuxBoardView *mux_host_make_board_view(MuxHost *host)
{
    g_autoptr(GPtrArray) devices = mux_host_list_devices(host);
    return make_board_view(host, devices);
}

static void publish_board_view(MuxHost *host)
{
    g_autoptr(MuxBoardView) old = host->published_view;
    host->published_view = make_board_view(host, host->published);
    if (!old || !mux_board_view_has_same_board(old, host->published_view) ||
        !mux_board_view_has_same_pins(old, host->published_view))
        mux_host_notify_board(host, host->published_view);
}

static bool is_device_unchanged_for_clients(const MuxDevice *a, const MuxDevice *b)
{
    const bool has_labels = g_hash_table_size(a->labels) || g_hash_table_size(b->labels);
    return a->chip == b->chip && g_str_equal(a->name, b->name) &&
           (!has_labels || a->labels == b->labels) && a->lost_state == b->lost_state &&
           a->held_by == b->held_by && a->may_have_lost_state == b->may_have_lost_state &&
           mux_state_equal(a->state, b->state);
}

static bool has_client_that_wants_device_updates(MuxHost *host)
{
    G_GNUC_UNUSED g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&host->clients_lock);
    for (size_t i = 0; i < host->clients->len; i++) {
        const MuxHostClient *client = host->clients->pdata[i];
        if (client->bench.client.devices || client->bench.client.board)
            return true;
    }
    return false;
}

void mux_host_publish_changes(MuxHost *host)
{
    g_autoptr(GPtrArray) old = host->published;
    const bool is_watched = has_client_that_wants_device_updates(host);
    host->published = is_watched ? mux_host_list_devices(host) : mux_devices_new();
    bool has_changed = old->len != host->published->len;
    for (size_t i = 0; i < host->published->len; i++) {
        MuxDevice *device = host->published->pdata[i];
        MuxDevice *was = mux_devices_find(old, &device->path);
        if (!was || !is_device_unchanged_for_clients(was, device)) {
            has_changed = true;
            continue;
        }
        /* Reuse the old object for a device that has not changed. A client can then detect a change
         * by comparing pointers. */
        host->published->pdata[i] = mux_device_ref(was);
        mux_device_unref(device);
    }
    if (!is_watched)
        return;
    publish_board_view(host);
    if (has_changed)
        mux_host_notify_devices(host, host->published);
}

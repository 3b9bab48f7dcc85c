#include "bench/calls/call.h"

#include "board/switching.h"
#include "chip/route.h"

static MuxDevice *get_device(MuxCall *call, const MuxChip *chip, const MuxPath *path)
{
    MuxHost *host = call->host;
    const MuxChip *complete =
        mux_inventory_get_newest_chip_description(host->inventory, chip, path);
    MuxDevice *device = mux_knowledge_get_or_create_device(call->knowledge, complete, path);
    mux_inventory_apply_name_and_labels(host->inventory, device);
    return device;
}

void mux_call_refresh_pin_states(MuxCall *call)
{
    g_clear_pointer(&call->pins, g_array_unref);
    call->pins = mux_pins_list(call->board, call->adapter_pins, call->devices);
    for (size_t i = 0; i < call->devices->len; i++)
        mux_pins_update_device_held_state(call->board, call->pins, call->devices->pdata[i]);
}

static void refresh_devices_from_board(MuxCall *call)
{
    g_ptr_array_set_size(call->named, 0);
    g_ptr_array_set_size(call->devices, 0);
    for (size_t i = 0; i < call->board->devices->len; i++) {
        const MuxBoardDevice *item = call->board->devices->pdata[i];
        MuxDevice *device = get_device(call, item->device->chip, &item->device->path);
        if (item->device->is_named && !device->is_named)
            mux_device_set_name(device, item->device->name);
        g_ptr_array_add(call->devices, mux_device_ref(device));
    }
    mux_call_refresh_pin_states(call);
}

void mux_call_begin_with_board(MuxCall *call, MuxHost *host, const MuxRequest *request,
                               MuxReply *reply, MuxBoard *board)
{
    const uint32_t default_hz = board->hz ? board->hz : MUX_SPEED_STANDARD;
    host->last_group = host->last_group % UINT32_MAX + 1;
    *call = (MuxCall){ .host = host,
                       .request = request,
                       .reply = reply,
                       .board = mux_board_ref(board),
                       .knowledge = host->knowledge,
                       .devices = mux_devices_new(),
                       .named = mux_devices_new(),
                       .adapter_pins = &host->pins,
                       .selections = mux_selections_new(),
                       .group = host->last_group,
                       .title = request->title,
                       .hz = request->hz ? request->hz : default_hz };
    refresh_devices_from_board(call);
}

void mux_call_begin(MuxCall *call, MuxHost *host, const MuxRequest *request, MuxReply *reply)
{
    mux_knowledge_load(host->knowledge);
    mux_inventory_load(host->inventory, mux_knowledge_get_files(host->knowledge));
    mux_call_begin_with_board(call, host, request, reply, mux_host_get_board(host));
}

void mux_call_clear(MuxCall *call)
{
    if (call->is_dry_run)
        mux_knowledge_free(call->knowledge);
    mux_board_unref(call->board);
    g_ptr_array_unref(call->devices);
    g_ptr_array_unref(call->named);
    g_array_unref(call->pins);
    g_array_unref(call->selections);
    g_clear_pointer(&call->old_selections, g_array_unref);
}

void mux_call_start_dry_run(MuxCall *call)
{
    call->is_dry_run = true;
    call->knowledge = mux_knowledge_copy(call->knowledge);
    call->imagined_pins = *call->adapter_pins;
    call->adapter_pins = &call->imagined_pins;
    refresh_devices_from_board(call);
}

GCancellable *mux_call_get_cancellable(const MuxCall *call)
{
    return call->must_finish ? NULL : call->host->caller->bench.client.cancellable;
}

bool mux_call_check_no_device_behind_switch(const MuxCall *call, const MuxDevice *device,
                                            GError **error)
{
    for (size_t i = 0; i < call->devices->len; i++) {
        const MuxDevice *other = call->devices->pdata[i];
        if (mux_path_is_behind(&other->path, &device->path))
            return mux_fail(error, MUX_ERROR_INPUT,
                            "The device %s is behind the bus switch %s\n"
                            "Remove the devices behind the switch first.",
                            other->name, device->name);
    }
    return true;
}

/* Checks that `chip` may be put at `path`, although the listed device `other` answers at the same
 * address. That is allowed only if the new chip may replace `other`. */
static bool check_can_replace_device(MuxCall *call, const MuxDevice *other, const MuxChip *chip,
                                     const MuxPath *path, GError **error)
{
    g_autofree char *name = mux_device_describe(other), *where = mux_path_format(path);
    if (mux_path_equal(&other->path, path) && other->is_named)
        return mux_fail(
            error, MUX_ERROR_INPUT,
            "The device list has the %s at that address, not the %s\n"
            "If the chip was swapped, remove the old device first: muxctl devices remove %s",
            name, chip->name, other->name);
    if (mux_path_equal(&other->path, path))
        return mux_call_check_no_device_behind_switch(call, other, error);
    const bool only_bus_knows_it =
        !mux_inventory_find_declared_chip(call->host->inventory, &other->path) &&
        !g_ptr_array_find(call->named, other, NULL);
    return only_bus_knows_it ||
           mux_fail(error, MUX_ERROR_INPUT,
                    "The %s and the %s at %s share an address, so both would answer\n"
                    "Check the address and --via. If that chip has gone, remove it: muxctl devices "
                    "remove %s",
                    name, chip->name, where, other->name);
}

/* Adds `chip` at `path` to the call's devices. It removes any other device that would answer at the
 * same address at the same time. */
static MuxDevice *add_or_replace_device(MuxCall *call, const MuxChip *chip, const MuxPath *path,
                                        GError **error)
{
    if (call->board->name)
        return mux_board_find_chip(call->board, chip, &path->via, path->address, error)
                   ? mux_devices_find(call->devices, path)
                   : NULL;
    for (unsigned i = call->devices->len; i-- > 0;) {
        const MuxDevice *other = call->devices->pdata[i];
        const bool is_same_chip =
            mux_path_equal(&other->path, path) && g_str_equal(other->chip->id, chip->id);
        if (!mux_chips_collide(other->chip, &other->path, chip, path) || is_same_chip)
            continue;
        if (!check_can_replace_device(call, other, chip, path, error))
            return NULL;
        g_ptr_array_remove_index(call->devices, i);
    }
    MuxDevice *device = get_device(call, chip, path);
    MuxDevice *there = mux_devices_find(call->devices, path);
    if (there != device) {
        g_ptr_array_remove(call->devices, there);
        g_ptr_array_add(call->devices, mux_device_ref(device));
    }
    if (!g_ptr_array_find(call->named, device, NULL))
        g_ptr_array_add(call->named, mux_device_ref(device));
    return device;
}

static const MuxChip *find_switch(const MuxCall *call, const MuxPath *path, const char *channel,
                                  GError **error)
{
    const MuxDevice *there = mux_devices_find(call->devices, path);
    const MuxChip *chip = there && there->chip->channels
                              ? there->chip
                              : mux_inventory_find_unlisted_switch(call->host->inventory, path);
    g_autofree char *where = chip ? NULL : mux_path_format(path);
    if (!chip && call->board->name)
        mux_fail(error, MUX_ERROR_INPUT,
                 "The board \"%s\" has no bus switch at %s\nAdd it under \"devices\" in %s.",
                 call->board->name, where, call->board->path);
    else if (!chip)
        mux_fail(error, MUX_ERROR_INPUT,
                 "No bus switch is known at %s\n"
                 "Say which chip it is, as in --via CHIP@%s:%s, or add it with muxctl devices add.",
                 where, where, channel);
    return chip;
}

static bool check_switch_has_channel(const MuxDevice *device, const char *id, GError **error)
{
    const MuxCrosspoint *channel = mux_route_parse_crosspoint(device->chip->channels, id, error);
    if (!channel)
        return false;
    if (channel->input->kind == MUX_KIND_NONE)
        return mux_fail(error, MUX_ERROR_INPUT,
                        "%s is not a channel: that value turns the bus switch off\n"
                        "muxctl matrix %s shows the channels.",
                        channel->input->id, device->name);
    /* The channel's id must have exactly the description's spelling. Paths are compared as text, so
     * two spellings of one channel would look like two different channels. */
    return g_str_equal(channel->input->id, id) ||
           mux_fail(error, MUX_ERROR_INPUT, "\"%s\" is not the id of a channel\nWrite %s.", id,
                    channel->input->id);
}

bool mux_call_add_switches_to_its_devices(MuxCall *call, const MuxSegment *segment, GError **error)
{
    for (size_t level = 0; level < segment->depth; level++) {
        const MuxPath path = mux_segment_get_switch(segment, level);
        const char *channel = segment->hops[level].channel;
        const MuxChip *chip = find_switch(call, &path, channel, error);
        const MuxDevice *device = chip ? add_or_replace_device(call, chip, &path, error) : NULL;
        if (!device || !check_switch_has_channel(device, channel, error))
            return false;
    }
    return true;
}

MuxDevice *mux_call_find_or_add_device(MuxCall *call, const MuxDevice *wanted, GError **error)
{
    return mux_call_add_switches_to_its_devices(call, &wanted->path.via, error)
               ? add_or_replace_device(call, wanted->chip, &wanted->path, error)
               : NULL;
}

bool mux_call_find_or_add_devices(MuxCall *call, const GPtrArray *devices, GError **error)
{
    if (!devices)
        return true;
    for (size_t i = 0; i < devices->len; i++)
        if (!mux_call_find_or_add_device(call, devices->pdata[i], error))
            return false;
    return true;
}

MuxDevice *mux_call_find_other_chip_listed_at_path(MuxCall *call, const MuxDevice *device)
{
    const MuxChip *declared =
        mux_inventory_find_declared_chip(call->host->inventory, &device->path);
    return declared && !g_str_equal(declared->id, device->chip->id)
               ? mux_host_copy_known_device(call->host, declared, &device->path)
               : NULL;
}

void mux_call_add_device_to_reply(MuxCall *call, const MuxDevice *device)
{
    if (!call->reply->devices)
        call->reply->devices = mux_devices_new();
    MuxDevice *copy = mux_device_copy(device);
    mux_inventory_apply_name_and_labels(call->host->inventory, copy);
    mux_pins_update_device_held_state(call->board, call->pins, copy);
    g_ptr_array_add(call->reply->devices, copy);
}

void mux_call_add_operation(MuxCall *call, MuxOperation operation)
{
    operation.step = call->step;
    if (call->reply->operations)
        mux_operations_add(call->reply->operations, operation);
    else if (operation.txn)
        mux_txn_free(operation.txn);
}

bool mux_call_pause(MuxCall *call, uint32_t wait_us, GError **error)
{
    if (!wait_us)
        return true;
    mux_call_add_operation(call, (MuxOperation){ .kind = MUX_OPERATION_WAIT, .wait_us = wait_us });
    return call->is_dry_run || mux_bus_pause(wait_us, mux_call_get_cancellable(call), error);
}

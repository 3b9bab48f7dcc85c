/* The calls that show or change the list of devices. None of them sends anything on the bus. */
#include "bench/calls/devices.h"

#include "bench/calls/follow-pins.h"
#include "bench/calls/handlers.h"
#include "bench/calls/wire.h"
#include "chip/parameters.h"

bool mux_handle_list_devices(MuxCall *call, GError **error)
{
    call->reply->devices = mux_host_list_devices(call->host);
    return true;
}

static bool check_no_board_file_is_open(const MuxCall *call, GError **error)
{
    return !call->board->name ||
           mux_fail(error, MUX_ERROR_INPUT,
                    "The devices and their labels cannot be changed here, because they come from "
                    "the open board \"%s\"\n"
                    "Change them in %s, or close the board with muxctl board close.",
                    call->board->name, call->board->path);
}

static bool remove_conflicting_devices(MuxCall *call, const MuxDevice *device, bool replace,
                                       GError **error)
{
    MuxInventory *inventory = call->host->inventory;
    for (unsigned i = call->devices->len; i-- > 0;) {
        const MuxDevice *other = call->devices->pdata[i];
        const bool is_same_path = mux_path_equal(&other->path, &device->path);
        const bool may_replace = !other->is_named || (replace && is_same_path);
        if (!mux_chips_collide(other->chip, &other->path, device->chip, &device->path) ||
            mux_device_is_same(other, device) || !may_replace)
            continue;
        const MuxChip *declared = mux_inventory_find_declared_chip(inventory, &other->path);
        if (!declared || (is_same_path && g_str_equal(declared->id, device->chip->id)))
            continue;
        g_autoptr(MuxDevice) gone = mux_host_copy_known_device(call->host, declared, &other->path);
        if (!mux_call_check_no_device_behind_switch(call, other, error) ||
            !mux_inventory_remove(inventory, declared->id, &other->path, error))
            return false;
        g_autofree char *name = mux_device_describe(gone);
        mux_host_notify(call->host, "The %s takes the place of the %s", device->chip->name, name);
        g_ptr_array_remove_index(call->devices, i);
    }
    return true;
}

bool mux_call_add_device_to_list(MuxCall *call, const MuxDevice *device, bool replace,
                                 GError **error)
{
    MuxInventory *inventory = call->host->inventory;
    if (!check_no_board_file_is_open(call, error) ||
        (device->is_named && !mux_inventory_check_name(inventory, device, error)) ||
        !mux_call_add_switches_to_its_devices(call, &device->path.via, error) ||
        !remove_conflicting_devices(call, device, replace, error) ||
        !mux_call_find_or_add_device(call, device, error))
        return false;
    for (size_t level = 0; level < device->path.via.depth; level++) {
        const MuxPath path = mux_segment_get_switch(&device->path.via, level);
        const MuxDevice *on_the_way = mux_devices_find(call->devices, &path);
        if (!mux_inventory_add(inventory, on_the_way, error) ||
            !mux_call_prepare_to_send_to_device(call, on_the_way, NULL, error))
            return false;
    }
    return mux_inventory_add(inventory, device, error) &&
           mux_call_prepare_to_send_to_device(call, device, NULL, error);
}

bool mux_handle_add_device(MuxCall *call, GError **error)
{
    const MuxAddRequest *request = &call->request->add;
    return mux_call_add_device_to_list(call, request->device, request->replace, error);
}

bool mux_handle_remove_device(MuxCall *call, GError **error)
{
    MuxInventory *inventory = call->host->inventory;
    const MuxDevice *device = call->request->remove.device;
    if (!check_no_board_file_is_open(call, error))
        return false;
    /* If the chip's description has a mistake, the chip is not among the call's devices. It can
     * still be removed, by its path. */
    const char *broken = mux_inventory_find_broken_description(inventory, &device->path);
    if (broken)
        return mux_inventory_remove(inventory, broken, &device->path, error);

    const MuxDevice *listed = mux_devices_find(call->devices, &device->path);
    const MuxChip *declared = mux_inventory_find_declared_chip(inventory, &device->path);
    const bool is_there = (listed && mux_device_is_same(listed, device)) ||
                          (declared && g_str_equal(declared->id, device->chip->id));
    if (!is_there)
        return mux_fail(error, MUX_ERROR_INPUT,
                        "%s is not on the device list\n"
                        "muxctl devices shows the devices of %s.",
                        device->name, call->host->id);
    return mux_call_check_no_device_behind_switch(call, device, error) &&
           mux_inventory_remove(inventory, device->chip->id, &device->path, error);
}

bool mux_handle_forget_devices_and_states(MuxCall *call, GError **error)
{
    return mux_knowledge_apply_event(call->knowledge, MUX_EVENT_POWER_CYCLE, NULL, error) &&
           mux_inventory_reset_device_list(call->host->inventory, call->request->forget.keeps_added,
                                           error);
}

bool mux_handle_set_labels(MuxCall *call, GError **error)
{
    const MuxSetLabelsRequest *request = &call->request->set_labels;
    return check_no_board_file_is_open(call, error) &&
           mux_inventory_set_labels(call->host->inventory, request->device, request->labels,
                                    MUX_LABELS_TYPED, error);
}

bool mux_call_store_name_and_labels(MuxCall *call, const MuxChange *change, bool replace_labels,
                                    GError **error)
{
    MuxInventory *inventory = call->host->inventory;
    const MuxDevice *device = change->device;
    if (call->board->name)
        return true;
    const MuxLabelKind kind = replace_labels ? MUX_LABELS_LOADED : MUX_LABELS_MERGED;
    if (change->labels && !mux_inventory_set_labels(inventory, device, change->labels, kind, error))
        return false;
    if (!device->is_named && !mux_chip_has_given_parameters(device->chip))
        return true;
    /* Update the device list even if nothing was written. The list must store the description and
     * the parameters that the user has just given. */
    const MuxDevice *listed = mux_devices_find(call->devices, &device->path);
    if (listed->is_named || !device->is_named) {
        mux_inventory_add_written_device(inventory, listed);
        return true;
    }
    return mux_inventory_check_name(inventory, device, error) &&
           mux_inventory_add(inventory, device, error);
}

bool mux_handle_mark_all_power_cycled(MuxCall *call, GError **error)
{
    /* Save the device list now, before the power cycle deletes the state files. Some chips are on
     * the list only because they have a state file, and they would otherwise be lost. */
    return mux_inventory_save(call->host->inventory, error) &&
           mux_knowledge_apply_event(call->knowledge, MUX_EVENT_POWER_CYCLE, NULL, error);
}

bool mux_handle_mark_devices_power_cycled(MuxCall *call, GError **error)
{
    const GPtrArray *devices = call->request->restore.devices;
    if (!mux_call_find_or_add_devices(call, devices, error) ||
        !mux_inventory_save(call->host->inventory, error))
        return false;
    for (size_t i = 0; i < devices->len; i++) {
        const MuxDevice *device = devices->pdata[i];
        if (!mux_knowledge_apply_event(call->knowledge, MUX_EVENT_CHIP_RESET, &device->path, error))
            return false;
    }
    /* A power-cycled expander releases its pins, so the chips that those pins controlled become
     * unknown. */
    mux_call_update_pins_and_chips(call);
    return true;
}

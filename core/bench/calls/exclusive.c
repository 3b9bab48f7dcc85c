#include "bench/calls/exclusive.h"

#include "bench/calls/follow-pins.h"
#include "bench/calls/select.h"
#include "bench/calls/wire.h"
#include "chip/pins.h"
#include "chip/plan.h"

static uint32_t get_wait_us_of_exclusive_group(const MuxBoard *board, const MuxBoardPin *pin)
{
    uint32_t wait_us = 0;
    for (size_t i = 0; i < board->exclusives->len; i++) {
        const MuxExclusivePins *group = board->exclusives->pdata[i];
        if (g_ptr_array_find(group->pins, pin, NULL))
            wait_us = MAX(wait_us, group->wait_us);
    }
    return wait_us;
}

bool mux_call_wait_before_exclusive_pin(MuxCall *call, const MuxBoardPin *pin, GError **error)
{
    return mux_call_pause(call, get_wait_us_of_exclusive_group(call->board, pin), error);
}

/* Returns copies of the call's devices, as they will be after `changes`. */
static GPtrArray *copy_devices_with_changes_applied(const MuxCall *call, const GPtrArray *changes)
{
    GPtrArray *devices = mux_devices_copy(call->devices);
    for (size_t i = 0; i < changes->len; i++) {
        const MuxChange *change = changes->pdata[i];
        MuxDevice *device = mux_devices_find(devices, &change->device->path);
        g_autoptr(MuxState) before = device->state;
        device->state = mux_patch_get_resulting_state(change->patch, before);
    }
    return devices;
}

/* Changes one pin of a port expander early, before all other writes of the change. `after` has the
 * devices as they will be after the change, and gives the pin's new level. */
static bool turn_expander_pin_off_before_change(MuxCall *call, const MuxBoardPin *pin,
                                                const GPtrArray *after, GError **error)
{
    const MuxPath *path = &pin->expander->device->path;
    const MuxDevice *device = mux_devices_find(call->devices, path);
    MuxDrive drive = mux_pin_get_drive(pin, false);
    MuxSource source;
    mux_chip_pin_get_drive(mux_devices_find(after, path)->state, pin->expander_pin, &drive,
                           &source);
    g_autoptr(MuxPatch) patch = mux_patch_new(device->chip);
    mux_chip_pin_set_drive(patch, pin->expander_pin, drive);
    g_autoptr(GPtrArray) writes = mux_plan_build(device->state, path->address, patch, 0, error);
    return writes && mux_call_select_segment(call, &path->via, MUX_REACH_SEGMENT, error) &&
           mux_call_write(call, device, writes, error);
}

/* Fails if `changes` would write settings to a chip, and would also reset that chip or cut its
 * power. The chip would lose those settings at once. `devices` and `pins` have the states after
 * `changes`. */
static bool check_changed_chips_will_not_be_held(const MuxBoard *board, const GPtrArray *changes,
                                                 const GPtrArray *devices, const GArray *pins,
                                                 GError **error)
{
    for (size_t i = 0; i < changes->len; i++) {
        const MuxChange *change = changes->pdata[i];
        MuxDevice *device = mux_devices_find(devices, &change->device->path);
        mux_pins_update_device_held_state(board, pins, device);
        if (!device->held_by || !mux_patch_count(change->patch))
            continue;
        g_autofree char *name = mux_device_describe(device);
        return mux_fail(error, MUX_ERROR_INPUT,
                        "This change has settings for the %s, but it also turns the pin %s %s, "
                        "which cuts that chip's power or resets it\n"
                        "Change the chip and the pin in two separate commands.",
                        name, device->held_by, device->is_unpowered ? "off" : "on");
    }
    return true;
}

bool mux_call_check_and_turn_off_exclusive_pins(MuxCall *call, const GPtrArray *changes,
                                                bool *has_written, GError **error)
{
    const MuxBoard *board = call->board;
    *has_written = false;
    if (!board->pins->len)
        return true;
    g_autoptr(GPtrArray) devices = copy_devices_with_changes_applied(call, changes);
    g_autoptr(GArray) before = g_array_copy(call->pins);
    g_autoptr(GArray) after = mux_pins_list(board, call->adapter_pins, devices);
    if (!mux_pins_check_exclusive(board, before, after, error) ||
        !check_changed_chips_will_not_be_held(board, changes, devices, after, error))
        return false;

    bool turns_one_on = false;
    uint32_t wait_us = 0;
    for (size_t i = 0; i < board->pins->len; i++) {
        const MuxBoardPin *pin = board->pins->pdata[i];
        if (!mux_call_invalidate_files_of_chips_before_pin_change(
                call, pin, g_array_index(after, MuxPinState, i).level, error))
            return false;
        if (mux_pin_is_exclusive(board, pin) && mux_pins_is_on(after, pin) &&
            !mux_pins_is_on(before, pin)) {
            turns_one_on = true;
            wait_us = MAX(wait_us, get_wait_us_of_exclusive_group(board, pin));
        }
    }
    if (turns_one_on) {
        for (size_t i = 0; i < board->pins->len; i++) {
            const MuxBoardPin *pin = board->pins->pdata[i];
            const bool goes_off = mux_pins_is_on(before, pin) && !mux_pins_is_on(after, pin);
            if (!goes_off || !mux_pin_is_exclusive(board, pin))
                continue;
            *has_written = true;
            if (!turn_expander_pin_off_before_change(call, pin, devices, error))
                return false;
        }
    }
    return mux_call_pause(call, wait_us, error);
}

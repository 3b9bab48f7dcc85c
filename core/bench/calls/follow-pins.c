#include "bench/calls/follow-pins.h"

#include "base/files.h"

#include <glib/gstdio.h>

#define HELD_PINS_FILE "held-pins"

void mux_call_log_pin(MuxCall *call, MuxPinState state)
{
    /* The pin of a port expander changes at the end of the transaction that wrote it. This code
     * runs later, after the whole batch. So the log row of such a pin gets the end time of the last
     * transaction, and not the present time. */
    uint8_t number;
    const bool moved_with_transaction =
        call->last_end_ns && !mux_adapter_pin_parse(state.place, &number);
    const int64_t now_ns = MAX(g_get_real_time() * 1000, call->last_end_ns);
    const MuxEntry entry = { .kind = MUX_ENTRY_PIN,
                             .time_ns = moved_with_transaction ? call->last_end_ns : now_ns,
                             .group = call->group,
                             .title = call->title,
                             .pin = state };
    if (!call->is_dry_run)
        mux_host_notify_entry(call->host, &entry);
}

static bool is_level_known(MuxPinLevel level)
{
    return level == MUX_PIN_LOW || level == MUX_PIN_HIGH;
}

static void apply_event_to_device_state(MuxCall *call, MuxEvent event, const MuxBoardDevice *device)
{
    g_autoptr(GError) error = NULL;
    if (!mux_knowledge_apply_event(call->knowledge, event, &device->device->path, &error))
        mux_host_notify(call->host, "Warning: %s", error->message);
    /* The device may be a bus switch, so the call no longer knows which channels are on. */
    g_array_set_size(call->selections, 0);
}

static void update_chips_of_pin(MuxCall *call, const MuxBoardPin *pin, MuxPinLevel from,
                                MuxPinLevel to)
{
    for (size_t i = 0; i < call->board->devices->len; i++) {
        const MuxBoardDevice *device = call->board->devices->pdata[i];
        if (!mux_pin_controls(pin, device))
            continue;
        if (is_level_known(from) && !is_level_known(to))
            apply_event_to_device_state(call, MUX_EVENT_PIN_LOST, device);
        else if (mux_pin_holds_device_off(pin, from, device) !=
                 mux_pin_holds_device_off(pin, to, device))
            apply_event_to_device_state(call, MUX_EVENT_CHIP_RESET, device);
    }
}

/* Compares one pin's old state `before` with its new state `now`, and handles any change. Returns
 * whether the pin has changed. */
static bool update_pin_state(MuxCall *call, const MuxBoardPin *pin, const MuxPinState *before,
                             MuxPinState *now)
{
    /* If an input pin cannot be read for a moment, it keeps its last known level. Do not log an
     * input pin's first reading as a change, unless that reading is an alarm. */
    if (pin->is_input && !is_level_known(now->level))
        *now = *before;
    const bool is_first_reading = pin->is_input && !is_level_known(before->level) && !now->is_alarm;
    if (now->level == before->level || is_first_reading)
        return false;
    mux_call_log_pin(call, *now);
    update_chips_of_pin(call, pin, before->level, now->level);
    return true;
}

void mux_call_update_pins_and_chips(MuxCall *call)
{
    /* This repeats until nothing changes, because a pin may reset an expander, which then releases
     * its own pins. */
    for (bool has_changed = call->board->pins->len > 0; has_changed;) {
        g_autoptr(GArray) before = g_steal_pointer(&call->pins);
        mux_call_refresh_pin_states(call);
        has_changed = false;
        for (size_t i = 0; i < before->len; i++)
            has_changed |= update_pin_state(call, call->board->pins->pdata[i],
                                            &g_array_index(before, MuxPinState, i),
                                            &g_array_index(call->pins, MuxPinState, i));
    }
}

bool mux_call_invalidate_files_of_chips_before_pin_change(MuxCall *call, const MuxBoardPin *pin,
                                                          MuxPinLevel level, GError **error)
{
    const MuxPinLevel now = g_array_index(call->pins, MuxPinState, pin->index).level;
    for (size_t i = 0; i < call->board->devices->len; i++) {
        const MuxBoardDevice *device = call->board->devices->pdata[i];
        const bool will_hold = mux_pin_holds_device_off(pin, level, device) &&
                               !mux_pin_holds_device_off(pin, now, device);
        if (will_hold && !mux_knowledge_apply_event(call->knowledge, MUX_EVENT_PIN_LOST,
                                                    &device->device->path, error))
            return false;
    }
    return true;
}

bool mux_check_device_is_not_off_or_in_reset(const MuxDevice *device, GError **error)
{
    if (!device->held_by)
        return true;
    g_autofree char *name = mux_device_describe(device);
    return mux_fail(error, MUX_ERROR_INPUT,
                    "The %s cannot be reached while the pin %s is %s\nSet %s=%s first.", name,
                    device->held_by, device->is_unpowered ? "off" : "on", device->held_by,
                    device->is_unpowered ? "on" : "off");
}

static char *get_held_pins_file_path(const MuxCall *call)
{
    return call->host->folder && !call->is_dry_run
               ? g_build_filename(call->host->folder, HELD_PINS_FILE, NULL)
               : NULL;
}

/* The file holds two bit masks in hexadecimal. The first has the pins that the adapter drives. The
 * second has the lost pins, which an earlier program was driving when it ended. */
bool mux_call_store_held_pins(MuxCall *call, uint16_t held, GError **error)
{
    g_autofree char *name = get_held_pins_file_path(call);
    g_autofree char *text = g_strdup_printf("%04x %04x\n", held, call->adapter_pins->lost);
    const bool is_empty = !held && !call->adapter_pins->lost;
    if (name && is_empty)
        g_unlink(name);
    return !name || is_empty || mux_file_save(name, text, MUX_SAVE_QUICK, error);
}

void mux_call_load_pins_held_by_ended_program(MuxCall *call)
{
    g_autofree char *name = get_held_pins_file_path(call), *text = NULL;
    if (!name || mux_adapter_pins_get_held(call->adapter_pins))
        return;
    uint16_t were_held = 0, were_lost = 0;
    if (g_file_get_contents(name, &text, NULL, NULL)) {
        char *rest;
        were_held = (uint16_t)g_ascii_strtoull(text, &rest, 16);
        were_lost = (uint16_t)g_ascii_strtoull(rest, NULL, 16);
        /* If the file of held pins is damaged, assume that every pin was held. */
        if (!were_held && !were_lost)
            were_held = UINT16_MAX;
    }
    if (!were_held && were_lost == call->adapter_pins->lost)
        return;
    call->adapter_pins->lost = were_held | were_lost;
    /* Update the pin states without a log row, because the pins changed before this call began. */
    mux_call_refresh_pin_states(call);
    /* Only a board file says which chips the lost pins controlled. With no board open, the file of
     * held pins is kept for a later call. */
    if (!were_held || !call->board->pins->len)
        return;
    for (size_t i = 0; i < call->board->pins->len; i++) {
        const MuxBoardPin *pin = call->board->pins->pdata[i];
        if (!pin->expander && were_held >> pin->adapter_pin & 1)
            update_chips_of_pin(call, pin, MUX_PIN_HIGH, MUX_PIN_UNKNOWN);
    }
    mux_call_update_pins_and_chips(call);
    mux_call_store_held_pins(call, 0, NULL);
}

void mux_call_record_released_pins(MuxCall *call, bool on_purpose)
{
    MuxAdapterPins *pins = call->adapter_pins;
    const uint16_t held = mux_adapter_pins_get_held(pins);
    if (!held && !on_purpose)
        return;
    *pins = (MuxAdapterPins){ .lost = on_purpose ? 0 : pins->lost | held };
    if (!call->board->name) {
        for (uint8_t number = 0; number < MUX_N_ADAPTER_PINS; number++)
            if (held >> number & 1)
                mux_call_log_pin(call, mux_adapter_pins_get_pin_state(pins, number));
    }
    mux_call_update_pins_and_chips(call);
    mux_call_store_held_pins(call, 0, NULL);
}

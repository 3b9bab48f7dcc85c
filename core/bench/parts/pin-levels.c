#include "bench/parts/pin-levels.h"

#include "chip/pins.h"

uint16_t mux_adapter_pins_get_held(const MuxAdapterPins *pins)
{
    uint16_t held = 0;
    for (size_t i = 0; i < MUX_N_ADAPTER_PINS; i++)
        if (pins->set[i] != MUX_PIN_UNSET)
            held |= (uint16_t)(1U << i);
    return held;
}

static MuxSource get_source(MuxPinLevel level, MuxSource if_known)
{
    return level == MUX_PIN_LOW || level == MUX_PIN_HIGH ? if_known : MUX_SOURCE_UNKNOWN;
}

static MuxPinLevel get_driven_pin_level(const MuxAdapterPins *pins, uint8_t number)
{
    return pins->lost >> number & 1 ? MUX_PIN_UNKNOWN : pins->set[number];
}

MuxPinState mux_adapter_pins_get_pin_state(const MuxAdapterPins *pins, uint8_t number)
{
    static const char *const values[] = { [MUX_PIN_UNSET] = "input",
                                          [MUX_PIN_UNKNOWN] = MUX_WORD_UNKNOWN,
                                          [MUX_PIN_LOW] = "low",
                                          [MUX_PIN_HIGH] = "high" };
    const MuxPinLevel set = get_driven_pin_level(pins, number);
    const bool is_input = set == MUX_PIN_UNSET;
    const MuxPinLevel level = is_input ? pins->read[number] : set;
    const char *name = g_intern_string(mux_adapter_pin_name(number));
    return (MuxPinState){ .name = name,
                          .place = name,
                          .value = g_intern_string(values[set]),
                          .level = level,
                          .source = get_source(level, is_input ? MUX_SOURCE_READ : MUX_SOURCE_SENT),
                          .is_input = is_input,
                          .is_held = pins->set[number] != MUX_PIN_UNSET };
}

static MuxPinState get_adapter_pin_state(const MuxBoardPin *pin, const MuxAdapterPins *adapter)
{
    const uint8_t number = pin->adapter_pin;
    const MuxPinLevel level =
        pin->is_input ? adapter->read[number] : get_driven_pin_level(adapter, number);
    MuxPinState state = mux_pin_make_state_from_level(
        pin, level, get_source(level, pin->is_input ? MUX_SOURCE_READ : MUX_SOURCE_SENT));
    state.is_held = adapter->set[number] != MUX_PIN_UNSET;
    return state;
}

static MuxPinState get_expander_pin_state(const MuxBoardPin *pin, const MuxState *state)
{
    bool is_high;
    if (pin->is_input && !mux_chip_pin_get_level(state, pin->expander_pin, &is_high))
        return mux_pin_make_state_from_level(pin, MUX_PIN_UNSET, MUX_SOURCE_UNKNOWN);
    if (pin->is_input)
        return mux_pin_make_state_from_level(pin, is_high ? MUX_PIN_HIGH : MUX_PIN_LOW,
                                             MUX_SOURCE_READ);
    MuxDrive drive;
    MuxSource source;
    if (!mux_chip_pin_get_drive(state, pin->expander_pin, &drive, &source))
        return mux_pin_make_state_from_level(pin, MUX_PIN_UNKNOWN, MUX_SOURCE_UNKNOWN);
    if (drive != MUX_DRIVE_INPUT)
        return mux_pin_make_state_from_level(
            pin, drive == MUX_DRIVE_HIGH ? MUX_PIN_HIGH : MUX_PIN_LOW, source);
    /* An open-drain pin is set high by making it an input. So if the expander's pin is known to be
     * an input, it counts as high. If it is only assumed to be an input, from the power-on state,
     * it does not count as set. */
    const bool is_released = pin->is_open_drain && source > MUX_SOURCE_POWER_ON;
    return mux_pin_make_state_from_level(pin, is_released ? MUX_PIN_HIGH : MUX_PIN_UNSET, source);
}

GArray *mux_pins_list(const MuxBoard *board, const MuxAdapterPins *adapter,
                      const GPtrArray *devices)
{
    GArray *states = g_array_sized_new(FALSE, FALSE, sizeof(MuxPinState), board->pins->len);
    for (size_t i = 0; i < board->pins->len; i++) {
        const MuxBoardPin *pin = board->pins->pdata[i];
        const MuxDevice *expander =
            pin->expander ? mux_devices_find(devices, &pin->expander->device->path) : NULL;
        MuxPinState state = mux_pin_make_state_from_level(pin, MUX_PIN_UNKNOWN, MUX_SOURCE_UNKNOWN);
        if (!pin->expander)
            state = get_adapter_pin_state(pin, adapter);
        else if (expander && mux_chip_find_pin(expander->chip, pin->expander_pin, NULL))
            state = get_expander_pin_state(pin, expander->state);
        g_array_append_val(states, state);
    }
    return states;
}

static MuxPinLevel get_level(const GArray *states, const MuxBoardPin *pin)
{
    return g_array_index(states, MuxPinState, pin->index).level;
}

bool mux_pins_is_on(const GArray *states, const MuxBoardPin *pin)
{
    return mux_pin_is_on(pin, get_level(states, pin)) == MUX_YES;
}

static const MuxBoardPin *find_pin_that_disables_device(const MuxBoard *board, const GArray *states,
                                                        const MuxPath *path)
{
    const MuxBoardDevice *device = mux_board_find_device_at_path(board, path);
    if (!device)
        return NULL;
    for (size_t i = 0; i < board->pins->len; i++) {
        const MuxBoardPin *pin = board->pins->pdata[i];
        if (mux_pin_holds_device_off(pin, get_level(states, pin), device))
            return pin;
    }
    return NULL;
}

void mux_pins_update_device_held_state(const MuxBoard *board, const GArray *states,
                                       MuxDevice *device)
{
    device->held_by = NULL;
    device->is_unpowered = false;
    if (!board->pins->len)
        return;
    const MuxBoardPin *pin = find_pin_that_disables_device(board, states, &device->path);
    for (size_t level = 0; level < device->path.via.depth; level++) {
        if (pin)
            break;
        const MuxPath bus_switch = mux_segment_get_switch(&device->path.via, level);
        pin = find_pin_that_disables_device(board, states, &bus_switch);
    }
    if (!pin)
        return;
    device->held_by = g_intern_string(pin->name);
    device->is_unpowered = !mux_pins_is_on(states, pin);
}

static bool check_exclusive_pin_group(const MuxExclusivePins *group, const GArray *before,
                                      const GArray *after, GError **error)
{
    for (size_t i = 0; i < group->pins->len; i++) {
        const MuxBoardPin *pin = group->pins->pdata[i];
        if (!mux_pins_is_on(after, pin) || mux_pins_is_on(before, pin))
            continue;
        for (size_t k = 0; k < group->pins->len; k++) {
            const MuxBoardPin *other = group->pins->pdata[k];
            const bool may_be_on =
                mux_pins_is_on(after, other) || get_level(after, other) == MUX_PIN_UNKNOWN;
            if (other != pin && may_be_on)
                return mux_fail(error, MUX_ERROR_INPUT,
                                "The pins %s and %s must never be on together\nTurn %s off first, "
                                "or in the same command.",
                                pin->name, other->name, other->name);
        }
    }
    return true;
}

bool mux_pins_check_exclusive(const MuxBoard *board, const GArray *before, const GArray *after,
                              GError **error)
{
    for (size_t i = 0; i < board->exclusives->len; i++)
        if (!check_exclusive_pin_group(board->exclusives->pdata[i], before, after, error))
            return false;
    return true;
}

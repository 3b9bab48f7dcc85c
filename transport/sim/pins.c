#include "sim/pins.h"

#include "board/pins.h"
#include "chip/pins.h"

/* Returns the level that the simulated external circuit puts on one of the board's input pins. */
static MuxPinLevel get_input_level(MuxSimStore *store, const MuxBoardPin *pin)
{
    const bool is_on = mux_sim_store_is_input_pin_on(store, pin->name, false);
    return is_on != pin->is_active_low ? MUX_PIN_HIGH : MUX_PIN_LOW;
}

static MuxDrive get_expander_drive(MuxSimStore *store, const MuxBoardPin *pin)
{
    g_autoptr(MuxDevice) expander = mux_sim_store_get(store, &pin->expander->device->path);
    MuxDrive drive;
    MuxSource source;
    const bool is_known =
        expander && expander->chip == pin->expander->device->chip &&
        mux_chip_pin_get_drive(expander->state, pin->expander_pin, &drive, &source);
    return is_known ? drive : MUX_DRIVE_INPUT;
}

static MuxPinLevel get_level(const MuxSimPins *pins, MuxSimStore *store, const MuxBoardPin *pin)
{
    if (pin->is_input)
        return get_input_level(store, pin);
    const MuxDrive drive =
        pin->expander ? get_expander_drive(store, pin) : pins->drives[pin->adapter_pin];
    if (drive != MUX_DRIVE_INPUT)
        return drive == MUX_DRIVE_HIGH ? MUX_PIN_HIGH : MUX_PIN_LOW;
    const bool was_set = pin->expander ? mux_sim_store_was_pin_driven(store, pin->name)
                                       : pins->were_set >> pin->adapter_pin & 1;
    return pin->is_open_drain && was_set ? MUX_PIN_HIGH : MUX_PIN_UNSET;
}

bool mux_sim_pins_is_chip_off_or_in_reset(const MuxSimPins *pins, MuxSimStore *store,
                                          const MuxPath *path)
{
    const MuxBoardDevice *device =
        pins->board ? mux_board_find_device_at_path(pins->board, path) : NULL;
    if (!device)
        return false;
    for (size_t i = 0; i < pins->board->pins->len; i++) {
        const MuxBoardPin *pin = pins->board->pins->pdata[i];
        if (mux_pin_controls(pin, device) &&
            mux_pin_holds_device_off(pin, get_level(pins, store, pin), device))
            return true;
    }
    return false;
}

static void reset_held_chips(MuxSimStore *store, const MuxBoardPin *pin, MuxPinLevel level,
                             const GPtrArray *devices)
{
    for (size_t i = 0; i < devices->len; i++) {
        const MuxBoardDevice *device = devices->pdata[i];
        if (mux_pin_holds_device_off(pin, level, device))
            mux_sim_store_power_on(store, &device->device->path);
    }
}

bool mux_sim_pins_reset_held_chips(const MuxSimPins *pins, MuxSimStore *store)
{
    const size_t n_pins = pins->board ? pins->board->pins->len : 0;
    for (size_t i = 0; i < n_pins; i++) {
        const MuxBoardPin *pin = pins->board->pins->pdata[i];
        const MuxPinLevel level = get_level(pins, store, pin);
        if (pin->expander && pin->is_open_drain && level == MUX_PIN_LOW)
            mux_sim_store_mark_pin_driven(store, pin->name);
        reset_held_chips(store, pin, level, pin->powers);
        reset_held_chips(store, pin, level, pin->resets);
    }
    return n_pins > 0;
}

/* Whether the adapter's pin is high. A pin that nothing drives is high, because the FT232H has
 * internal pull-ups. */
static bool is_adapter_pin_high(const MuxSimPins *pins, MuxSimStore *store, uint8_t number)
{
    if (pins->drives[number] != MUX_DRIVE_INPUT)
        return pins->drives[number] == MUX_DRIVE_HIGH;
    if (!pins->board)
        return mux_sim_store_is_input_pin_on(store, mux_adapter_pin_name(number), true);
    for (size_t i = 0; i < pins->board->pins->len; i++) {
        const MuxBoardPin *pin = pins->board->pins->pdata[i];
        if (pin->is_input && !pin->expander && pin->adapter_pin == number)
            return get_input_level(store, pin) == MUX_PIN_HIGH;
    }
    return true;
}

uint16_t mux_sim_pins_read(const MuxSimPins *pins, MuxSimStore *store)
{
    uint16_t levels = 0;
    for (uint8_t number = MUX_FIRST_SPARE_PIN; number < MUX_N_ADAPTER_PINS; number++) {
        if (is_adapter_pin_high(pins, store, number))
            levels |= (uint16_t)(1U << number);
    }
    return levels;
}

MuxPatch *mux_sim_pins_get_external_levels(const MuxSimPins *pins, MuxSimStore *store,
                                           const MuxDevice *device)
{
    MuxPatch *patch = NULL;
    if (!pins->board)
        return patch;
    for (size_t i = 0; i < pins->board->pins->len; i++) {
        const MuxBoardPin *pin = pins->board->pins->pdata[i];
        const bool is_here = pin->expander && pin->expander->device->chip == device->chip &&
                             mux_path_equal(&pin->expander->device->path, &device->path);
        if (!is_here || !pin->is_input || get_expander_drive(store, pin) != MUX_DRIVE_INPUT)
            continue;
        patch = patch ? patch : mux_patch_new(device->chip);
        const bool is_high = get_input_level(store, pin) == MUX_PIN_HIGH;
        mux_chip_pin_set_drive(patch, pin->expander_pin, is_high ? MUX_DRIVE_HIGH : MUX_DRIVE_LOW);
    }
    return patch;
}

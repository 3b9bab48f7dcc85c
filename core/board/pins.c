#include "board/pins.h"

MuxAnswer mux_pin_is_on(const MuxBoardPin *pin, MuxPinLevel level)
{
    if (level != MUX_PIN_LOW && level != MUX_PIN_HIGH)
        return MUX_MAYBE;
    return (level == MUX_PIN_LOW) == pin->is_active_low ? MUX_YES : MUX_NO;
}

MuxDrive mux_pin_get_drive(const MuxBoardPin *pin, bool is_on)
{
    if (is_on == pin->is_active_low)
        return MUX_DRIVE_LOW;
    return pin->is_open_drain ? MUX_DRIVE_INPUT : MUX_DRIVE_HIGH;
}

bool mux_pin_holds_device_off(const MuxBoardPin *pin, MuxPinLevel level,
                              const MuxBoardDevice *device)
{
    const MuxAnswer is_on = mux_pin_is_on(pin, level);
    return (is_on == MUX_NO && g_ptr_array_find(pin->powers, device, NULL)) ||
           (is_on == MUX_YES && g_ptr_array_find(pin->resets, device, NULL));
}

bool mux_pin_controls(const MuxBoardPin *pin, const MuxBoardDevice *device)
{
    return g_ptr_array_find(pin->powers, device, NULL) ||
           g_ptr_array_find(pin->resets, device, NULL);
}

MuxPinState mux_pin_make_state_from_level(const MuxBoardPin *pin, MuxPinLevel level,
                                          MuxSource source)
{
    const MuxAnswer is_on = mux_pin_is_on(pin, level);
    const char *value = is_on == MUX_YES ? "on" : "off";
    if (is_on == MUX_MAYBE)
        value = level == MUX_PIN_UNSET && !pin->is_input ? "unset" : MUX_WORD_UNKNOWN;
    return (MuxPinState){
        .name = g_intern_string(pin->name),
        .place = g_intern_string(pin->place),
        .value = g_intern_string(value),
        .level = level,
        .source = source,
        .is_input = pin->is_input,
        .is_alarm = pin->is_alarm && is_on == MUX_YES,
        .is_held = !pin->expander && !pin->is_input && level != MUX_PIN_UNSET,
    };
}

bool mux_pin_is_exclusive(const MuxBoard *board, const MuxBoardPin *pin)
{
    for (size_t i = 0; i < board->exclusives->len; i++) {
        const MuxExclusivePins *group = board->exclusives->pdata[i];
        if (g_ptr_array_find(group->pins, pin, NULL))
            return true;
    }
    return false;
}

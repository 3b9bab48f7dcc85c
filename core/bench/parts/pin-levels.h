/* What is known of a board's pins, and which chips they keep without power or in reset. The
 * adapter's pins are known only to the program that drives them. An expander's pins follow from
 * that chip's state. Pure. */
#pragma once

#include "board/pins.h"

/* A struct that owns nothing. If it is zeroed, no pin is driven or read. */
typedef struct {
    /* the level that each pin was set to; a released open-drain pin counts as HIGH */
    MuxPinLevel set[MUX_N_ADAPTER_PINS];
    MuxPinLevel read[MUX_N_ADAPTER_PINS]; /* the level that each pin had when it was last read */
    /* A bit for each pin that was released because its holder ended, crashed or was unplugged. Such
     * a pin is unknown until the user sets or releases it. */
    uint16_t lost;
} MuxAdapterPins;

/* Returns a bit mask of the pins that the adapter drives. These pins lose their levels when the
 * program closes the adapter. */
uint16_t mux_adapter_pins_get_held(const MuxAdapterPins *pins);
/* Returns the state of an adapter's pin that no board names. */
MuxPinState mux_adapter_pins_get_pin_state(const MuxAdapterPins *pins, uint8_t number);

/* Returns a MuxPinState for each of the board's pins. `devices` (of MuxDevice) has the expanders.
 * Unref the result. */
GArray *mux_pins_list(const MuxBoard *board, const MuxAdapterPins *adapter,
                      const GPtrArray *devices);
/* Sets `held_by` and `is_unpowered` of `device`, from the `states` of mux_pins_list. No other
 * thread may use the device. */
void mux_pins_update_device_held_state(const MuxBoard *board, const GArray *states,
                                       MuxDevice *device);
/* Fails if the step from `before` to `after` turns on a pin while another of its group is on. */
bool mux_pins_check_exclusive(const MuxBoard *board, const GArray *before, const GArray *after,
                              GError **error);
/* Whether `pin` is on in `states`. */
bool mux_pins_is_on(const GArray *states, const MuxBoardPin *pin);

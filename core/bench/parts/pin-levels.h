/* Works out the known levels of a board's pins, and which chips are powered off or in reset because
 * of them. The levels of the adapter's pins are known only to the program that drives them. The
 * levels of a port expander's pins follow from that chip's state. These functions do no I/O. */
#pragma once

#include "board/pins.h"

/* The levels of the adapter's pins. In a zeroed struct, no pin is driven or has been read. It needs
 * no freeing. */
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
/* Returns the state of the adapter's pin `number`, for a pin that is not in a board file. */
MuxPinState mux_adapter_pins_get_pin_state(const MuxAdapterPins *pins, uint8_t number);

/* Returns a MuxPinState for each of the board's pins. `devices` (a list of MuxDevice) gives the
 * states of the port expanders. Unref the result. */
GArray *mux_pins_list(const MuxBoard *board, const MuxAdapterPins *adapter,
                      const GPtrArray *devices);
/* Records in `device` whether a pin has cut its power or holds it in reset, in the members
 * `held_by` and `is_unpowered`. `states` is the result of mux_pins_list. No other thread may use
 * the device meanwhile. */
void mux_pins_update_device_held_state(const MuxBoard *board, const GArray *states,
                                       MuxDevice *device);
/* Fails if the change from `before` to `after` turns on a pin while another pin of its exclusive
 * group is on. */
bool mux_pins_check_exclusive(const MuxBoard *board, const GArray *before, const GArray *after,
                              GError **error);
/* Whether `pin` is on in `states`. */
bool mux_pins_is_on(const GArray *states, const MuxBoardPin *pin);

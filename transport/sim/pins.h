/* The pins of the simulated board, and their effect on its chips. The adapter's pins are driven
 * only while its bus is open, so their state is kept in memory and not in the store's file. Call a
 * function that takes a store only while that store is locked. */
#pragma once

#include "sim/store.h"

/* The state of the simulated pins. In a zeroed struct, no pin is driven and no board is open. */
typedef struct {
    MuxBoard *board;                     /* the open board, or NULL */
    uint16_t were_set;                   /* a mask of the adapter's pins that were ever set */
    MuxDrive drives[MUX_N_ADAPTER_PINS]; /* how the adapter drives each of its pins */
} MuxSimPins;

/* Whether the chip at `path` is powered off or in reset because of a pin. */
bool mux_sim_pins_is_chip_off_or_in_reset(const MuxSimPins *pins, MuxSimStore *store,
                                          const MuxPath *path);
/* Finds the chips that are powered off or in reset because of a pin, and gives them their power-on
 * state. Call it whenever a pin may have changed. Returns false, and changes nothing, if the board
 * has no pins. */
bool mux_sim_pins_reset_held_chips(const MuxSimPins *pins, MuxSimStore *store);
/* Returns a mask of the adapter's pins that are high. */
uint16_t mux_sim_pins_read(const MuxSimPins *pins, MuxSimStore *store);
/* Some of the board's input pins may be on the port expander `device`. This returns a patch that
 * sets those pins to the levels which the simulated external circuit gives them. Returns NULL if
 * the expander has no such pin. Free the result. */
MuxPatch *mux_sim_pins_get_external_levels(const MuxSimPins *pins, MuxSimStore *store,
                                           const MuxDevice *device);

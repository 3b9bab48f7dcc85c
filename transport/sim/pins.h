/* The pins of the simulated board, and what they do to its chips. The adapter's pins are driven
 * only while its bus is open, so their state is kept in memory and not in the store's file. Each
 * function that takes a store is called between mux_sim_store_lock_and_load and
 * mux_sim_store_save_and_unlock. */
#pragma once

#include "sim/store.h"

/* If this struct is zeroed, no pin is driven and no board is open. */
typedef struct {
    MuxBoard *board;                     /* the open board, or NULL */
    uint16_t were_set;                   /* the adapter's pins that were ever given a drive */
    MuxDrive drives[MUX_N_ADAPTER_PINS]; /* how the adapter drives each of its pins */
} MuxSimPins;

/* Whether a pin keeps the chip at `path` without power or in reset. */
bool mux_sim_pins_is_chip_off_or_in_reset(const MuxSimPins *pins, MuxSimStore *store,
                                          const MuxPath *path);
/* Puts each chip that a pin keeps off or in reset into its power-on state. Call it whenever a pin
 * may have changed. Returns false if the board has no pins; the store is then unchanged. */
bool mux_sim_pins_reset_held_chips(const MuxSimPins *pins, MuxSimStore *store);
/* Returns a bit for each of the adapter's pins that is high. */
uint16_t mux_sim_pins_read(const MuxSimPins *pins, MuxSimStore *store);
/* Some of the board's input pins may be on the port expander `device`. This returns a patch that
 * sets those pins to the levels which the simulated external circuit gives them. Returns NULL if
 * the expander has no such pin. Free the result. */
MuxPatch *mux_sim_pins_get_external_levels(const MuxSimPins *pins, MuxSimStore *store,
                                           const MuxDevice *device);

/* The pins of the simulated board, and what they do to its chips. The adapter's pins are driven
 * only while its bus is open, so their drives are here and not in the store's file.
 *
 * Each function that takes a store is called between mux_sim_store_begin and mux_sim_store_end. */
#pragma once

#include "sim/store.h"

/* If this struct is zeroed, no pin is driven and no board is open. */
typedef struct {
    MuxBoard *board;                     /* the open board, or NULL */
    uint16_t were_set;                   /* the adapter's pins that were ever given a drive */
    MuxDrive drives[MUX_N_ADAPTER_PINS]; /* of the adapter's pins */
} MuxSimPins;

/* Whether a pin keeps the chip at `path` without power or in reset. */
bool mux_sim_pins_hold_chip_off(const MuxSimPins *pins, MuxSimStore *store, const MuxPath *path);
/* Puts each chip that a pin holds at power-on. Call it whenever a pin may have changed. Returns
 * whether the board has any pin, and so whether the store may have changed. */
bool mux_sim_pins_reset_held_chips(const MuxSimPins *pins, MuxSimStore *store);
/* Returns a bit for each of the adapter's pins that is high. */
uint16_t mux_sim_pins_read(const MuxSimPins *pins, MuxSimStore *store);
/* Returns the changes that would drive the board's input pins on `device` as the outside does, or
 * NULL if it has no such pin. Free the result. */
MuxPatch *mux_sim_pins_get_external_levels(const MuxSimPins *pins, MuxSimStore *store,
                                           const MuxDevice *device);

/* The simulated board's state, in a file that several programs share. */
#pragma once

#include "board/board.h"
#include "i2c/bus.h"
#include "sim/memory.h"

#define MUX_SIM_ANY_ADDRESS (-1)

typedef struct MuxSimStore MuxSimStore;

/* Notices go to `bus`, which may be NULL. Free the result. */
MuxSimStore *mux_sim_store_new(MuxCatalog *catalog, MuxBus *bus);
void mux_sim_store_free(MuxSimStore *store);

/* Locks the file, and loads what other programs have changed. Call all other functions between this
 * and mux_sim_store_save_and_unlock. That unlocks the file, and with `save` writes any changes. */
bool mux_sim_store_lock_and_load(MuxSimStore *store, GError **error);
bool mux_sim_store_save_and_unlock(MuxSimStore *store, bool save, GError **error);

/* Makes the simulated board match `board` exactly. A chip that was on the previous board keeps its
 * state. NULL returns to the simulator's own board, in its last state. */
bool mux_sim_store_match_chips_to_board(MuxSimStore *store, const MuxBoard *board, GError **error);
/* Whether a board file says what the simulated board is. */
bool mux_sim_store_has_board(MuxSimStore *store);

/* Returns the chips (of MuxBusChip) on the simulated board, sorted by path. A chip that the user
 * removed is listed too, with `present` false. Only the chips that answer at `address` are listed;
 * pass MUX_SIM_ANY_ADDRESS for all. Unref the result. */
GArray *mux_sim_store_list(MuxSimStore *store, int address);
/* Returns the chip at `path` with its state, or NULL if there is none or its description no longer
 * loads. The store shares the device: copy it to keep it after mux_sim_store_save_and_unlock. Unref
 * it. */
MuxDevice *mux_sim_store_get(MuxSimStore *store, const MuxPath *path);
/* Returns the cells of a memory from mux_sim_store_get. The store owns them. */
MuxSimMemory *mux_sim_store_get_memory(MuxSimStore *store, const MuxDevice *device);
/* Call it after changing the state or the cells of a device that mux_sim_store_get gave. */
void mux_sim_store_mark_changed(MuxSimStore *store, const MuxDevice *device);
/* A NULL `chip` empties the place. */
void mux_sim_store_set_chip_at_path(MuxSimStore *store, const MuxChip *chip, const MuxPath *path);

/* The device's inputs, as chip/simulate.h takes them. Unref the result. */
GHashTable *mux_sim_store_get_inputs(MuxSimStore *store, const MuxDevice *device);
void mux_sim_store_put_inputs(MuxSimStore *store, const MuxDevice *device, GHashTable *inputs);

/* Returns the names of the pins that an external circuit drives: a board file's input pins, or else
 * the adapter's spare pins. Free the result. */
GStrv mux_sim_store_list_pins(MuxSimStore *store);
/* Whether the user has set this pin on (or high, with no board file). If the user has not set it,
 * returns `at_rest`. */
bool mux_sim_store_is_input_pin_on(MuxSimStore *store, const char *name, bool at_rest);
void mux_sim_store_put_pin(MuxSimStore *store, const char *name, bool is_on);
/* Records that the pin has been set. This is stored separately, because a released open-drain pin
 * and a pin that was never set look the same in an expander's registers. */
void mux_sim_store_mark_pin_driven(MuxSimStore *store, const char *name);
bool mux_sim_store_was_pin_driven(MuxSimStore *store, const char *name);

uint32_t mux_sim_store_get_byte_number_to_nack(MuxSimStore *store);
void mux_sim_store_put_byte_number_to_nack(MuxSimStore *store, uint32_t nth);

/* The chip at `path` goes to its power-on state; its inputs stay. */
void mux_sim_store_power_on(MuxSimStore *store, const MuxPath *path);
/* Every chip goes to its power-on state; the inputs stay. */
void mux_sim_store_cycle_power(MuxSimStore *store);
/* Restores the demo board, or the board file's board, to its initial state. */
bool mux_sim_store_reset(MuxSimStore *store, GError **error);

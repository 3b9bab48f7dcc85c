/* The simulated board's state, in a file that several programs share. */
#pragma once

#include "board/board.h"
#include "i2c/bus.h"
#include "sim/memory.h"

#define MUX_SIM_ANY_ADDRESS (-1)

typedef struct MuxSimStore MuxSimStore;

/* Creates a store. Its notices for the user are sent through `bus`, which may be NULL. Free the
 * result. */
MuxSimStore *mux_sim_store_new(MuxCatalog *catalog, MuxBus *bus);
void mux_sim_store_free(MuxSimStore *store);

/* The first function locks the file, and loads any changes from other programs. The second unlocks
 * it, and first writes this program's changes if `save` is set. Call all other functions between
 * these two. */
bool mux_sim_store_lock_and_load(MuxSimStore *store, GError **error);
bool mux_sim_store_save_and_unlock(MuxSimStore *store, bool save, GError **error);

/* Makes the simulated board have exactly the chips of `board`. A chip that was already there keeps
 * its state. If `board` is NULL, the simulator returns to its default board, with that board's last
 * state. */
bool mux_sim_store_match_chips_to_board(MuxSimStore *store, const MuxBoard *board, GError **error);
/* Whether the simulated board comes from an open board file, and is not the default board. */
bool mux_sim_store_has_board(MuxSimStore *store);

/* Returns the chips (a list of MuxBusChip) on the simulated board, sorted by path. A chip that the
 * user removed is listed too, with `present` false. Only the chips that answer at `address` are
 * listed; pass MUX_SIM_ANY_ADDRESS for all. Unref the result. */
GArray *mux_sim_store_list(MuxSimStore *store, int address);
/* Returns the chip at `path` with its state. Returns NULL if there is none, or if its description
 * no longer loads. The device is shared with the store, so copy it to keep it after the store is
 * unlocked. Unref it. */
MuxDevice *mux_sim_store_get(MuxSimStore *store, const MuxPath *path);
/* Returns the cells of a memory. `device` must come from mux_sim_store_get. The store owns the
 * result. */
MuxSimMemory *mux_sim_store_get_memory(MuxSimStore *store, const MuxDevice *device);
/* Marks a device from mux_sim_store_get as changed, so that its state and cells are saved. */
void mux_sim_store_mark_changed(MuxSimStore *store, const MuxDevice *device);
/* Puts `chip` on the simulated board at `path`. If `chip` is NULL, the chip at that path is
 * removed. */
void mux_sim_store_set_chip_at_path(MuxSimStore *store, const MuxChip *chip, const MuxPath *path);

/* Returns the device's simulated inputs, as the table that chip/simulate.h uses. Unref the
 * result. */
GHashTable *mux_sim_store_get_inputs(MuxSimStore *store, const MuxDevice *device);
void mux_sim_store_put_inputs(MuxSimStore *store, const MuxDevice *device, GHashTable *inputs);

/* Returns the names of the pins that an external circuit drives: a board file's input pins, or else
 * the adapter's spare pins. Free the result. */
GStrv mux_sim_store_list_pins(MuxSimStore *store);
/* Whether the simulated input pin is on. With no board file, "on" means high. If the user has never
 * set the pin, this returns `at_rest`. */
bool mux_sim_store_is_input_pin_on(MuxSimStore *store, const char *name, bool at_rest);
void mux_sim_store_put_pin(MuxSimStore *store, const char *name, bool is_on);
/* Records that the user has set this pin. The expander's registers cannot show that, because a
 * released open-drain pin looks the same as a pin that was never set. */
void mux_sim_store_mark_pin_driven(MuxSimStore *store, const char *name);
bool mux_sim_store_was_pin_driven(MuxSimStore *store, const char *name);

uint32_t mux_sim_store_get_byte_number_to_nack(MuxSimStore *store);
void mux_sim_store_put_byte_number_to_nack(MuxSimStore *store, uint32_t nth);

/* Puts the chip at `path` into its power-on state. Its simulated inputs are not changed. */
void mux_sim_store_power_on(MuxSimStore *store, const MuxPath *path);
/* Puts every chip into its power-on state. The simulated inputs are not changed. */
void mux_sim_store_cycle_power(MuxSimStore *store);
/* Restores the demo board, or the board file's board, to its initial state. */
bool mux_sim_store_reset(MuxSimStore *store, GError **error);

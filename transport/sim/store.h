/* The simulated board's state, in a file that several programs share. */
#pragma once

#include "board/device.h"
#include "i2c/bus.h"

#define MUX_SIM_ANY_ADDRESS (-1)

typedef struct MuxSimStore MuxSimStore;

/* Notices go to `bus`, which may be NULL. Free the result. */
MuxSimStore *mux_sim_store_new(MuxCatalog *catalog, MuxBus *bus);
void mux_sim_store_free(MuxSimStore *store);

/* Locks the file and takes up what others have changed. All else is called between this and
 * mux_sim_store_end, which unlocks it and, if `save` and anything differs, writes it. */
bool mux_sim_store_begin(MuxSimStore *store, GError **error);
bool mux_sim_store_end(MuxSimStore *store, bool save, GError **error);

/* Of MuxBusChip, by path: the chips on the board, and those that were taken from a place that is
 * still empty. `address` is the one that they must have, or MUX_SIM_ANY_ADDRESS. Unref it. */
GArray *mux_sim_store_list(MuxSimStore *store, int address);
/* The chip at `path` with what it holds. NULL if there is none, or its description no longer loads.
 * It is the store's own: to keep it after mux_sim_store_end, copy it. Unref it. */
MuxDevice *mux_sim_store_get(MuxSimStore *store, const MuxPath *path);
/* Call it after changing the state of a device that mux_sim_store_get gave. */
void mux_sim_store_mark_changed(MuxSimStore *store, const MuxDevice *device);
/* A NULL `chip` empties the place. */
void mux_sim_store_fit(MuxSimStore *store, const MuxChip *chip, const MuxPath *path);

/* The device's inputs, as chip/simulate.h takes them. Unref the result. */
GHashTable *mux_sim_store_get_inputs(MuxSimStore *store, const MuxDevice *device);
void mux_sim_store_put_inputs(MuxSimStore *store, const MuxDevice *device, GHashTable *inputs);

uint32_t mux_sim_store_get_refusal(MuxSimStore *store);
void mux_sim_store_put_refusal(MuxSimStore *store, uint32_t nth);

/* Every chip goes to its power-on state; the inputs stay. */
void mux_sim_store_cycle_power(MuxSimStore *store);
/* Back to the demo board. */
bool mux_sim_store_reset(MuxSimStore *store, GError **error);

/* What store.c and store-board.c share. */
#pragma once

#include "sim/store.h"

#define MUX_SIM_STORE_FORMAT 2
#define MUX_SIM_BOARD_GROUP "board"
/* The key of each simulated input starts with this text. */
#define MUX_SIM_INPUT_PREFIX "knob."

struct MuxSimStore {
    MuxCatalog *catalog;
    MuxBus *bus;
    char *folder, *own_file, *board_file;
    const char *file; /* the file that `keys` was loaded from: `own_file` or `board_file` */
    int lock;
    GKeyFile *keys; /* NULL until it is loaded */
    char *on_disk; /* the file's text when it was last read or written; NULL if there was no file */
    GArray *locations;    /* a list of ChipLocation, by path; NULL until it is needed */
    GHashTable *devices;  /* the MuxDevice of each chip that was used, by its group's name */
    GHashTable *memories; /* the MuxSimMemory of each memory that was used, by its group's name */
    GHashTable *changed;  /* the names of the groups whose new state is not yet written to `keys` */
};

/* Returns the name of the key file's group for the chip `id` at `path`. Free the result. */
char *mux_sim_store_make_group_name(const char *id, const MuxPath *path);
/* Returns the number in a key, or `fallback` if the key is absent, damaged or above `max`. */
uint32_t mux_sim_store_get_number(MuxSimStore *store, const char *group, const char *key,
                                  uint32_t max, uint32_t fallback);
/* Removes one part of a chip's stored data. If `inputs` is true, it removes the simulated inputs.
 * Otherwise it removes the register state, but keeps a memory's contents. */
void mux_sim_store_remove_inputs_or_registers(MuxSimStore *store, const char *group, bool inputs);

/* Switches to the key file for an open board file. That key file starts with no chips. */
void mux_sim_store_use_board_file(MuxSimStore *store);
/* Deletes the key file for an open board file, and loads the simulator's default board again. */
bool mux_sim_store_use_default_file(MuxSimStore *store, GError **error);

/* A simulated memory, which behaves as its description's "memory" says. */
#pragma once

#include "chip/chip.h"
#include "i2c/txn.h"

typedef struct MuxSimMemory MuxSimMemory;

/* A point in time, on both the real clock and the simulated bus's clock. A memory's write cycle
 * ends as soon as either clock has advanced far enough. The bus's clock alone would miss a
 * program's own pauses, and the real clock alone would be too slow for the fast simulated bus. */
typedef struct {
    int64_t bus_ns, real_ns;
} MuxSimTime;

/* Loads the memory's cells from `group` of `keys`. Cells that are not stored there are blank. Free
 * the result. */
MuxSimMemory *mux_sim_memory_load(const MuxMemory *type, GKeyFile *keys, const char *group);
void mux_sim_memory_save(const MuxSimMemory *memory, GKeyFile *keys, const char *group);
void mux_sim_memory_free(void *memory);
/* The key under which the cells are saved. Unlike a chip's state, the cells survive a power
 * cycle. */
#define MUX_SIM_CELLS_KEY "cells"

void mux_sim_memory_power_on(MuxSimMemory *memory);
/* Lets the memory answer one message: it accepts a write, or fills in the bytes of a read. `block`
 * is the message's I²C address minus the memory's first address. Returns false if the memory is
 * busy, and so does not acknowledge. */
bool mux_sim_memory_answer(MuxSimMemory *memory, unsigned block, MuxMessage *message,
                           MuxSimTime now);
/* Call this at the STOP after a write. It stores the written bytes, and starts the memory's write
 * cycle. */
void mux_sim_memory_store(MuxSimMemory *memory, unsigned block, const MuxMessage *message,
                          MuxSimTime now);

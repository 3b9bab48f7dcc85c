/* A simulated memory, which behaves as its description's "memory" says. */
#pragma once

#include "chip/chip.h"
#include "i2c/txn.h"

typedef struct MuxSimMemory MuxSimMemory;

/* A write cycle is timed by two clocks, real time and the simulated bus's time, and ends when
 * either says so. The simulated bus runs faster than real time, but does not see every pause that a
 * program makes. */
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
/* Takes a write, or fills a read. `block` is how far the message's address is above the memory's
 * own address. Returns false if the memory is busy, and so does not acknowledge. */
bool mux_sim_memory_answer(MuxSimMemory *memory, unsigned block, MuxMessage *message,
                           MuxSimTime now);
/* Stores the write that a STOP has ended, and starts the write cycle. */
void mux_sim_memory_store(MuxSimMemory *memory, unsigned block, const MuxMessage *message,
                          MuxSimTime now);

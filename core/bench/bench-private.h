/* What the bench's files share. */
#pragma once

#include "bench/bench.h"

typedef struct {
    MuxDevice device;
    char *record;       /* what the state folder held when this program last read or wrote it */
    MuxState last_sent; /* after the latest write, whichever program made it */
    bool unsaved;
} MuxSlot;

struct MuxBench {
    MuxBenchHooks hooks;
    MuxBus *bus;
    GPtrArray *slots;
    const MuxChip *bystanders[MUX_N_ADDRESSES];
    uint32_t asked_hz, set_hz;
    uint32_t told_hz; /* the speed that the user was last told of */
};

MuxSlot *mux_bench_find_slot(const MuxBench *bench, uint8_t address);
bool mux_bench_answers_reads(const MuxChip *chip);
void mux_bench_notify(const MuxBench *bench, const char *format, ...) G_GNUC_PRINTF(2, 3);
void mux_bench_pass_on_notices(MuxBench *bench);
/* On the bench, or else a bystander; NULL if there is neither. */
const MuxChip *mux_bench_get_chip_at(const MuxBench *bench, uint8_t address);
/* Puts the device on a simulated board, and tells if another chip had its address. */
void mux_bench_take_address(MuxBench *bench, const MuxDevice *device);
/* Takes up the remembered state if another program has changed it. */
void mux_bench_sync(MuxBench *bench, MuxSlot *slot);
/* Nothing vouches for the device's state any longer, but it is still the best guess. */
void mux_bench_demote(MuxSlot *slot);
/* Reads the flagged registers (NULL is all), if the chip can be read. */
bool mux_bench_read(MuxBench *bench, const MuxDevice *device, const bool *which, GError **error);
/* Runs, observes, logs and remembers. A NACK is an error too, unless `kind` is a scan. */
bool mux_bench_run(MuxBench *bench, GPtrArray *batch, MuxEntryKind kind, GError **error);

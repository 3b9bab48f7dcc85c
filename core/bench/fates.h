/* What became of a plan's writes, register by register, and that in words. Pure. */
#pragma once

#include "bench/bench.h"

typedef enum {
    MUX_FATE_UNPLANNED,
    MUX_FATE_WRITTEN,
    MUX_FATE_HALFWAY,     /* it holds a byte that was only a step on the way */
    MUX_FATE_DIFFERS,     /* it reads back as something else */
    MUX_FATE_UNKNOWN,     /* it may hold the old byte or the new */
    MUX_FATE_UNCONFIRMED, /* likewise, but they are thought to be the same */
    MUX_FATE_NOT_WRITTEN,
    MUX_N_FATES
} MuxFate;

typedef struct {
    uint8_t bytes[MUX_MAX_REGISTERS]; /* the last that was planned for each */
    MuxFate fates[MUX_MAX_REGISTERS];
} MuxFates;

/* `batch` is the device's plan, run or not; the device's state has followed as much as was run. */
void mux_fates_find(MuxFates *fates, const MuxDevice *device, const GPtrArray *batch);
/* MUX_ERROR_MISMATCH, naming the bits, if a register reads back as something else. */
bool mux_fates_verify(const MuxFates *fates, const MuxDevice *device, GError **error);
/* Appends a line on what the device took. Returns whether anything may have reached it. */
bool mux_fates_describe(const MuxFates *fates, const MuxDevice *device, GString *text);

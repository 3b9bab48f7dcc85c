/* The full form of mux_observe, with more callbacks, for the rest of core/chip. */
#pragma once

#include "chip/observe.h"
#include "chip/rules.h"

/* Any function may be NULL. */
typedef struct {
    MuxState *state;
    bool as_sent; /* as mux_observe_assuming_all_acks */
    MuxAccessFunc accessed;
    /* A control or live register was given a value: by a write, a command or a commit. */
    void (*stored)(size_t index, uint32_t value, bool certain, void *data);
    void (*fired)(const MuxTrigger *trigger, void *data);
    void *data;
    bool assumes_bursts; /* as in a MuxCursor */
} MuxObserver;

void mux_observer_run(const MuxObserver *observer, uint8_t address, const MuxTxn *txn);

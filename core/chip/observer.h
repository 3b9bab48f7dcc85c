/* A variant of mux_observe with more callbacks. Only core/chip uses it. */
#pragma once

#include "chip/observe.h"
#include "chip/rules.h"

/* The callbacks of an observer. Any of them may be NULL. */
typedef struct {
    MuxState *state;
    bool as_sent; /* as mux_observe_assuming_all_acks */
    MuxAccessFunc accessed;
    /* Called when a write, a command or a commit gives a value to a control or live register. */
    void (*stored)(size_t index, uint32_t value, bool certain, void *data);
    void (*fired)(const MuxTrigger *trigger, void *data);
    void *data;
    /* if true, several values in one message are assumed to go to consecutive registers; only the
     * "register" framing uses this */
    bool assumes_bursts;
} MuxObserver;

void mux_observer_run(const MuxObserver *observer, uint8_t address, const MuxTxn *txn);

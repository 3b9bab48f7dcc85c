/* The changes that can be undone and redone. For the main thread. */
#pragma once

#include "bench/bench.h"

typedef struct {
    char *title;
    GArray *back, *forth; /* of MuxChange */
    /* The slider being dragged, whose steps join up; or NULL. */
    const MuxField *dragged;
    int64_t time_us;
    bool staged;
} MuxStep;

typedef struct {
    GQueue done, undone; /* of MuxStep, the nearest first */
} MuxHistory;

MuxStep *mux_step_new(const char *title, const MuxField *dragged, bool staged);
void mux_step_free(MuxStep *step);
/* Records the fields of `touched` as going from one state to the other. Unless the step is staged,
 * those that stay as they were are left out. */
void mux_step_add(MuxStep *step, const MuxDevice *before, const MuxState *after,
                  const MuxWanted *touched);

/* Takes `step`, and drops it if it is empty. */
void mux_history_push(MuxHistory *history, MuxStep *step);
const MuxStep *mux_history_peek(MuxHistory *history, bool back);
/* Notes that the step which mux_history_peek gives has been taken. */
void mux_history_move(MuxHistory *history, bool back);
void mux_history_drop_staged(MuxHistory *history);
void mux_history_clear(MuxHistory *history);

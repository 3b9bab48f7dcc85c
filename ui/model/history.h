/* The steps that can be undone and redone. Initialise this struct with zeros. */
#pragma once

#include "board/device.h"

typedef enum { MUX_UNDO, MUX_REDO } MuxDirection;

typedef struct {
    char *title;
    GPtrArray *changes[2]; /* two arrays of MuxChange, one for each MuxDirection: undo and redo */
    /* the field whose slider is being dragged; further values for it are merged into this step */
    const MuxField *dragged;
    int64_t time_us;
    bool is_undo; /* true if this staged step undoes a step that was already sent */
} MuxUndoStep;

typedef struct {
    /* the undo queue and the redo queue, of MuxUndoStep; the next step is at the head */
    GQueue steps[2];
} MuxHistory;

/* Adds a step with copies of the changes, and drops those that could be redone. Returns the step,
 * which the history owns. `dragged` may be NULL. */
MuxUndoStep *mux_history_push(MuxHistory *history, const char *title, const GPtrArray *undo,
                              const GPtrArray *redo, const MuxField *dragged);
/* The step that is `skip` steps beyond the next one, or NULL. */
MuxUndoStep *mux_history_peek(MuxHistory *history, MuxDirection direction, guint skip);
/* Notes that `step` was undone or redone. It does nothing if the step has been dropped. */
void mux_history_mark_undone_or_redone(MuxHistory *history, MuxDirection direction,
                                       const MuxUndoStep *step);
/* Takes the device out of every step, and drops the steps that are then empty. */
void mux_history_forget(MuxHistory *history, const MuxDevice *device);
void mux_history_clear(MuxHistory *history);

/* Keeps a step valid after the history has dropped it. */
MuxUndoStep *mux_step_ref(MuxUndoStep *step);
void mux_step_unref(void *step);

/* The undo history: the steps that can be undone and redone. Initialise its struct with zeros. */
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

/* Adds a step with copies of `undo` and `redo`, and drops all steps that could be redone. `dragged`
 * is the field whose slider is being dragged, or NULL. Returns the new step, which the history
 * owns. */
MuxUndoStep *mux_history_push(MuxHistory *history, const char *title, const GPtrArray *undo,
                              const GPtrArray *redo, const MuxField *dragged);
/* Returns the next step to undo or redo, after skipping `skip` steps. Returns NULL if there is
 * none. */
MuxUndoStep *mux_history_peek(MuxHistory *history, MuxDirection direction, guint skip);
/* Records that `step` was undone or redone. It does nothing if the history no longer has that
 * step. */
void mux_history_mark_undone_or_redone(MuxHistory *history, MuxDirection direction,
                                       const MuxUndoStep *step);
/* Removes the device's changes from every step, and drops the steps that are then empty. */
void mux_history_remove_device(MuxHistory *history, const MuxDevice *device);
void mux_history_clear(MuxHistory *history);

/* Adds a reference to the step, so that it stays valid after the history drops it. */
MuxUndoStep *mux_step_ref(MuxUndoStep *step);
void mux_step_unref(void *step);

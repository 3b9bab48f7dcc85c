#include "model/history.h"

#include "model/changes.h"

#define MAX_STEPS 500
#define DRAG_PAUSE_US G_USEC_PER_SEC

static void free_step_members(void *data)
{
    MuxUndoStep *step = data;
    g_free(step->title);
    g_ptr_array_unref(step->changes[MUX_UNDO]);
    g_ptr_array_unref(step->changes[MUX_REDO]);
}

MuxUndoStep *mux_step_ref(MuxUndoStep *step)
{
    return g_rc_box_acquire(step);
}

void mux_step_unref(void *step)
{
    g_rc_box_release_full(step, free_step_members);
}

static bool is_same_drag_as_last_step(const MuxUndoStep *last, const MuxField *dragged,
                                      const GPtrArray *redo)
{
    if (!last || !dragged || last->dragged != dragged ||
        g_get_monotonic_time() - last->time_us > DRAG_PAUSE_US)
        return false;
    for (guint i = 0; i < redo->len; i++) {
        const MuxChange *change = redo->pdata[i];
        if (!mux_changes_find(last->changes[MUX_REDO], change->device))
            return false;
    }
    return true;
}

MuxUndoStep *mux_history_push(MuxHistory *history, const char *title, const GPtrArray *undo,
                              const GPtrArray *redo, const MuxField *dragged)
{
    g_return_val_if_fail(history && title && undo && redo, NULL);
    GQueue *done = &history->steps[MUX_UNDO];
    const MuxUndoStep *last = g_queue_peek_head(done);
    const bool joins = is_same_drag_as_last_step(last, dragged, redo);
    MuxUndoStep *step = g_rc_box_new(MuxUndoStep);
    *step = (MuxUndoStep){ .title = g_strdup(title),
                           .changes = { mux_changes_copy_for_current_devices(
                                            joins ? last->changes[MUX_UNDO] : undo, NULL),
                                        mux_changes_copy_for_current_devices(redo, NULL) },
                           .dragged = dragged,
                           .time_us = g_get_monotonic_time() };
    if (joins)
        mux_step_unref(g_queue_pop_head(done));
    g_queue_push_head(done, step);
    if (done->length > MAX_STEPS)
        mux_step_unref(g_queue_pop_tail(done));
    g_queue_clear_full(&history->steps[MUX_REDO], mux_step_unref);
    return step;
}

MuxUndoStep *mux_history_peek(MuxHistory *history, MuxDirection direction, guint skip)
{
    g_return_val_if_fail(history, NULL);
    return g_queue_peek_nth(&history->steps[direction], skip);
}

void mux_history_mark_undone_or_redone(MuxHistory *history, MuxDirection direction,
                                       const MuxUndoStep *step)
{
    g_return_if_fail(history && step);
    GQueue *from = &history->steps[direction];
    GList *link = g_queue_find(from, step);
    if (!link)
        return;
    MuxUndoStep *moved = link->data;
    moved->dragged = NULL;
    g_queue_unlink(from, link);
    g_queue_push_head_link(&history->steps[direction == MUX_UNDO ? MUX_REDO : MUX_UNDO], link);
}

static void remove_device_from_steps(GQueue *steps, const MuxDevice *device)
{
    for (guint n = steps->length; n > 0; n--) {
        MuxUndoStep *step = g_queue_pop_head(steps);
        mux_changes_remove(step->changes[MUX_UNDO], device);
        mux_changes_remove(step->changes[MUX_REDO], device);
        if (step->changes[MUX_UNDO]->len || step->changes[MUX_REDO]->len)
            g_queue_push_tail(steps, step);
        else
            mux_step_unref(step);
    }
}

void mux_history_remove_device(MuxHistory *history, const MuxDevice *device)
{
    g_return_if_fail(history && device);
    remove_device_from_steps(&history->steps[MUX_UNDO], device);
    remove_device_from_steps(&history->steps[MUX_REDO], device);
}

void mux_history_clear(MuxHistory *history)
{
    g_return_if_fail(history);
    g_queue_clear_full(&history->steps[MUX_UNDO], mux_step_unref);
    g_queue_clear_full(&history->steps[MUX_REDO], mux_step_unref);
}

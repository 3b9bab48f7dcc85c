#include "bench/board-view.h"

MuxBoardView *mux_board_view_new(void)
{
    MuxBoardView *view = g_new(MuxBoardView, 1);
    *view = (MuxBoardView){ .board = mux_board_new(),
                            .pins = g_array_new(FALSE, FALSE, sizeof(MuxPinState)) };
    return view;
}

MuxBoardView *mux_board_view_copy(const MuxBoardView *view)
{
    MuxBoardView *copy = g_memdup2(view, sizeof *view);
    copy->board = mux_board_ref(view->board);
    copy->pins = g_array_copy(view->pins);
    copy->problem = g_strdup(view->problem);
    return copy;
}

void mux_board_view_free(MuxBoardView *view)
{
    if (!view)
        return;
    mux_board_unref(view->board);
    g_array_unref(view->pins);
    g_free(view->problem);
    g_free(view);
}

bool mux_board_view_holds_pins(const MuxBoardView *view)
{
    return view->holds_pins;
}

bool mux_board_view_has_same_board(const MuxBoardView *a, const MuxBoardView *b)
{
    return a->serial == b->serial && g_strcmp0(a->problem, b->problem) == 0;
}

bool mux_board_view_has_same_pins(const MuxBoardView *a, const MuxBoardView *b)
{
    bool same = a->pins->len == b->pins->len && a->holds_pins == b->holds_pins;
    for (size_t i = 0; i < a->pins->len; i++) {
        if (!same)
            break;
        const MuxPinState *one = &g_array_index(a->pins, MuxPinState, i);
        const MuxPinState *other = &g_array_index(b->pins, MuxPinState, i);
        same = one->name == other->name && one->value == other->value &&
               one->level == other->level && one->source == other->source &&
               one->is_alarm == other->is_alarm;
    }
    return same;
}

static void free_operation(void *data)
{
    g_autofree MuxOperation *operation = data;
    g_clear_pointer(&operation->txn, mux_txn_free);
}

GPtrArray *mux_operations_new(void)
{
    return g_ptr_array_new_with_free_func(free_operation);
}

void mux_operations_add(GPtrArray *operations, MuxOperation operation)
{
    g_ptr_array_add(operations, g_memdup2(&operation, sizeof operation));
}

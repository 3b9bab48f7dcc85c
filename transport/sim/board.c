#include "sim/board.h"

#include "sim/status.h"

/* NULL if the state cannot be had. */
static MuxSimStore *begin(MuxBoard *board, GError **error)
{
    MuxSimStore *store = ((MuxSimBoard *)board)->store;
    return mux_sim_store_begin(store, error) ? store : NULL;
}

/* Saves a change that was made; passes on the failure of one that was not. */
static bool end(MuxSimStore *store, bool changed, GError **error)
{
    return mux_sim_store_end(store, changed, error) && changed;
}

static GArray *list(MuxBoard *board)
{
    GArray *sockets = g_array_new(FALSE, FALSE, sizeof(MuxSocket));
    MuxSimStore *store = begin(board, NULL);
    if (!store)
        return sockets;
    for (uint8_t address = 0; address < MUX_N_ADDRESSES; address++) {
        MuxSimPart part;
        if (!mux_sim_store_get_part(store, address, &part))
            continue;
        MuxSocket socket = { .chip = part.chip, .address = address };
        memcpy(socket.bytes, part.state.bytes, sizeof socket.bytes);
        g_array_append_val(sockets, socket);
    }
    mux_sim_store_end(store, false, NULL);
    return sockets;
}

static GArray *list_removed(MuxBoard *board)
{
    GArray *sockets = g_array_new(FALSE, FALSE, sizeof(MuxSocket));
    MuxSimStore *store = begin(board, NULL);
    if (!store)
        return sockets;
    for (uint8_t address = 0; address < MUX_N_ADDRESSES; address++) {
        const MuxSocket socket = { mux_sim_store_get_removed(store, address), address };
        if (socket.chip)
            g_array_append_val(sockets, socket);
    }
    mux_sim_store_end(store, false, NULL);
    return sockets;
}

static bool fit(MuxBoard *board, const MuxChip *chip, uint8_t address, GError **error)
{
    MuxSimStore *store = begin(board, error);
    if (!store)
        return false;
    MuxSimPart part;
    const bool there = mux_sim_store_get_part(store, address, &part) && part.chip == chip;
    if (!there)
        mux_sim_store_fit(store, chip, address);
    return mux_sim_store_end(store, !there, error);
}

static bool remove_chip(MuxBoard *board, uint8_t address, GError **error)
{
    return fit(board, NULL, address, error);
}

static GArray *knobs(MuxBoard *board, uint8_t address)
{
    MuxSimStore *store = begin(board, NULL);
    MuxSimPart part;
    GArray *all = store && mux_sim_store_get_part(store, address, &part)
                      ? mux_sim_list_knobs(store, &part)
                      : g_array_new(FALSE, FALSE, sizeof(MuxKnob));
    if (store)
        mux_sim_store_end(store, false, NULL);
    return all;
}

static bool turn_knob(MuxSimStore *store, uint8_t address, const char *id, const char *value,
                      GError **error)
{
    MuxSimPart part;
    if (!mux_sim_store_get_part(store, address, &part))
        return mux_fail(error, MUX_ERROR_INPUT, "the simulated board has no chip at 0x%02x",
                        address);
    g_autoptr(GArray) all = mux_sim_list_knobs(store, &part);
    MuxKnob knob;
    if (!mux_knob_parse(all, id, value, &knob, error))
        return false;
    mux_sim_store_put_knob(store, &part, &knob);
    return true;
}

static bool turn(MuxBoard *board, uint8_t address, const char *knob, const char *value,
                 GError **error)
{
    MuxSimStore *store = begin(board, error);
    return store && end(store, turn_knob(store, address, knob, value, error), error);
}

static bool refuse(MuxBoard *board, uint32_t nth, GError **error)
{
    MuxSimStore *store = begin(board, error);
    if (!store)
        return false;
    mux_sim_store_put_refusal(store, nth);
    return end(store, true, error);
}

static uint32_t get_refusal(MuxBoard *board)
{
    MuxSimStore *store = begin(board, NULL);
    if (!store)
        return 0;
    const uint32_t nth = mux_sim_store_get_refusal(store);
    mux_sim_store_end(store, false, NULL);
    return nth;
}

static bool cycle_power(MuxBoard *board, GError **error)
{
    MuxSimStore *store = begin(board, error);
    if (!store)
        return false;
    mux_sim_store_cycle_power(store);
    return end(store, true, error);
}

static bool start_afresh(MuxBoard *board, GError **error)
{
    MuxSimStore *store = begin(board, error);
    return store && end(store, mux_sim_store_start_afresh(store, error), error);
}

void mux_sim_board_init(MuxSimBoard *board, MuxSimStore *store)
{
    board->store = store;
    board->board = (MuxBoard){
        .list = list,
        .list_removed = list_removed,
        .fit = fit,
        .remove = remove_chip,
        .knobs = knobs,
        .turn = turn,
        .refuse = refuse,
        .get_refusal = get_refusal,
        .cycle_power = cycle_power,
        .start_afresh = start_afresh,
    };
}

/* What reaches an output of a board, worked out from the links and the chips' state. Pure. */
#pragma once

#include "board/board.h"

/* One closed crosspoint. If a setting overrides the route, this is the crosspoint that really
 * passes the signal. */
typedef struct {
    MuxChipOutput at;
    const MuxInput *input;
} MuxSignalHop;

typedef struct {
    const MuxBoardInput *input; /* NULL if the path starts at a chip input that nothing feeds */
    GArray *hops;               /* of MuxSignalHop, from the source to the output */
    /* every switch selects this path, but a blocker such as a mute stops the signal */
    bool is_blocked;
} MuxSignalPath;

typedef struct {
    /* An array of MuxSignalPath, with the signals that reach the output. It has several if a route
     * mixes inputs, and none if the output is muted. If a path depends on an unknown setting, it is
     * left out, and `source` is then unknown. */
    GPtrArray *paths;
    /* how certain the result is: the source of the least certain setting that it depends on */
    MuxSource source;
    const MuxDevice *held; /* the device of `matched` at which a path ends because the chip is off
                              or in reset; or NULL */
} MuxOutputSignals;

/* Returns what the chip output `from` carries. `matched` is from
 * mux_board_copy_devices_with_states. A device whose `held_by` is set carries nothing. Free the
 * result. */
MuxOutputSignals *mux_board_trace_signals_at_output(const MuxBoard *board, const GPtrArray *matched,
                                                    MuxChipOutput from);
/* `signals` may be NULL. */
void mux_output_signals_free(MuxOutputSignals *signals);
/* Returns the board inputs that get through, each once, as an array of const MuxBoardInput. Unref
 * it. */
GPtrArray *mux_output_signals_list_inputs(const MuxOutputSignals *signals);
/* Returns the names of the board inputs that get through: "bluray", "a,b", "none" or "unknown".
 * Free the result. */
char *mux_output_signals_format_inputs(const MuxOutputSignals *signals);

/* Returns a path with no hops, from `input`, which may be NULL. Free the result. */
MuxSignalPath *mux_signal_path_new(const MuxBoardInput *input);
/* Frees a MuxSignalPath, which may be NULL. */
void mux_signal_path_free(void *data);

/* Returns the board input that feeds this chip input directly, or NULL. */
const MuxBoardInput *mux_board_find_connector(const MuxBoard *board, MuxChipInput end);
/* Returns the link that feeds this chip input, or NULL. */
const MuxBoardLink *mux_board_find_link(const MuxBoard *board, MuxChipInput end);

/* Whether links and crosspoints lead from `input` to `output`, whatever the chips' state. */
bool mux_board_can_connect(const MuxBoard *board, const MuxBoardOutput *output,
                           const MuxBoardInput *input);
/* Returns each const MuxBoardInput that can be connected to `output`, in the board's order. For a
 * whole row of a matrix, this is quicker than mux_board_can_connect. Unref the result. */
GPtrArray *mux_board_list_inputs_that_can_reach(const MuxBoard *board,
                                                const MuxBoardOutput *output);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(MuxOutputSignals, mux_output_signals_free)

/* Finds which signals reach an output of a board, from the links and the chips' states. These
 * functions do no I/O. */
#pragma once

#include "board/board.h"

/* One crosspoint that a signal goes through. If another setting overrides the route's field, this
 * is the crosspoint that really carries the signal. */
typedef struct {
    MuxChipOutput at;
    const MuxInput *input;
} MuxSignalHop;

typedef struct {
    const MuxBoardInput *input; /* NULL if the path starts at a chip input that nothing feeds */
    GArray *hops;               /* a list of MuxSignalHop, from the source to the output */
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
    /* a chip that stops the signal because it is powered off or held in reset; or NULL */
    const MuxDevice *held;
} MuxOutputSignals;

/* Returns the signals on the chip output `from`. `matched` has the devices' states, from
 * mux_board_copy_devices_with_states. A chip that is off or in reset passes no signal. Free the
 * result. */
MuxOutputSignals *mux_board_trace_signals_at_output(const MuxBoard *board, const GPtrArray *matched,
                                                    MuxChipOutput from);
/* Frees `signals`, which may be NULL. */
void mux_output_signals_free(MuxOutputSignals *signals);
/* Returns the board inputs whose signals reach the output, each only once, as an array of const
 * MuxBoardInput. Unref it. */
GPtrArray *mux_output_signals_list_inputs(const MuxOutputSignals *signals);
/* Returns the names of the board inputs whose signals reach the output, such as "bluray" or "a,b".
 * The text may also be "none" or "unknown". Free the result. */
char *mux_output_signals_format_inputs(const MuxOutputSignals *signals);

/* Returns an empty signal path that starts at `input`. `input` may be NULL. Free the result. */
MuxSignalPath *mux_signal_path_new(const MuxBoardInput *input);
/* Frees a MuxSignalPath, which may be NULL. */
void mux_signal_path_free(void *data);

/* Returns the board input that feeds this chip input directly, or NULL. */
const MuxBoardInput *mux_board_find_connector(const MuxBoard *board, MuxChipInput end);
/* Returns the link that feeds this chip input, or NULL. */
const MuxBoardLink *mux_board_find_link(const MuxBoard *board, MuxChipInput end);

/* Whether some setting of the chips would connect `input` to `output`. */
bool mux_board_can_connect(const MuxBoard *board, const MuxBoardOutput *output,
                           const MuxBoardInput *input);
/* Returns each const MuxBoardInput that can be connected to `output`, in the board's order. For a
 * whole row of a matrix, this is quicker than mux_board_can_connect. Unref the result. */
GPtrArray *mux_board_list_inputs_that_can_reach(const MuxBoard *board,
                                                const MuxBoardOutput *output);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(MuxOutputSignals, mux_output_signals_free)

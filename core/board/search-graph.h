/* The choices of a search for routes, as a graph. Only core/board/search*.c use this. A "goal" is
 * that a chip output carries a board input, or carries nothing. A goal has "ways", and any one way
 * meets it. A way has "needs", which must all be met, and may lead to a goal nearer to the source.
 * A need has values, and any one value meets it. */
#pragma once

#include "board/search-result.h"

/* What a plan costs. The search takes the cheapest. */
typedef uint64_t MuxCost;
#define MUX_COST_CHANGE ((MuxCost)64) /* of one setting */
/* the cost of disturbing one output: more than all other costs together */
#define MUX_COST_DISTURBED ((MuxCost)1 << 32U)
#define MUX_COST_IMPOSSIBLE ((MuxCost)1 << 62U)

/* An output that the user did not name, and that carries a board input. */
typedef struct {
    const MuxBoardOutput *output;
    MuxOutputSignals *carried; /* the input that it carries, by the last known values */
    size_t n_switches_moved;   /* the switches on its paths that the search has moved so far */
} MuxBusyOutput;

/* A field of one device. Its codes are those of MuxValue. */
typedef struct {
    const MuxBoardDevice *device;
    const MuxField *field;
    uint32_t first_code; /* the last known one */
    bool is_known;
    bool is_shared; /* the setting can block more than one route */
    MuxCost change_cost;
    GPtrArray *users; /* of MuxBusyOutput: the outputs whose signal passes this route */
    /* The search decides bits of the code, and undoes them when it backtracks. */
    uint32_t code, decided_bits;
} MuxVariable;

/* A value for a variable. In an any-of-N route, it covers only some crosspoints. */
typedef struct {
    MuxVariable *variable;
    uint32_t bits, code;
} MuxSearchChoice;

#define MUX_MAX_CHOICES 3

typedef struct {
    size_t n_choices;
    /* the best choice first; with no choices, the need cannot be met */
    MuxSearchChoice choices[MUX_MAX_CHOICES];
    /* If this has a variable, the need is also met by any other value that is decided for that
     * variable. */
    MuxSearchChoice avoided;
} MuxNeed;

typedef struct MuxGoal MuxGoal;

typedef struct {
    const MuxInput *input; /* the input that this way selects, or NULL */
    GArray *needs;         /* of MuxNeed */
    MuxGoal *next;         /* or NULL */
    MuxCost penalty;       /* for a way that is a last resort */
    bool is_open; /* at the last survey of its goal, the solver could still take this way */
} MuxWay;

struct MuxGoal {
    MuxChipOutput at;
    /* the route feeds another route of its chip, so only blockers with `passes_on` count */
    bool is_inside;
    const MuxBoardInput *input; /* NULL for silence */
    MuxVariable *selection;     /* the route field of `at` */
    GArray *ways;               /* of MuxWay */

    /* The solver's estimates for this goal. `survey` is the number of the survey that made them. */
    uint64_t survey;
    MuxCost least_cost;
    double n_paths;
};

typedef struct {
    const MuxBoard *board;
    const GPtrArray *matched;
    GPtrArray *last_known; /* as `matched`, with the last known value for each unknown one */
    const GArray *routes;  /* of MuxBoardRoute */
    GPtrArray *goals;      /* the MuxGoal of each route */
    GPtrArray *variables;  /* of MuxVariable */
    GPtrArray *busy;       /* of MuxBusyOutput */
    GPtrArray *all_goals;  /* of MuxGoal */
} MuxSearchGraph;

/* The arguments must outlast the graph. Free the result. */
MuxSearchGraph *mux_search_graph_new(const MuxBoard *board, const GPtrArray *matched,
                                     const GArray *routes);
void mux_search_graph_free(MuxSearchGraph *graph);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(MuxSearchGraph, mux_search_graph_free)

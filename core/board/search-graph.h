/* The choices that a search for routes has, as a graph. Only core/board/search*.c use it.
 *
 * A goal is "this chip output carries that board input", or "carries nothing". Any one of its ways
 * meets it. A way has needs, which must all be met, and may lead to a goal nearer to the source.
 * Any one of a need's values meets that need. */
#pragma once

#include "board/search-result.h"

/* What a plan costs. The search takes the cheapest. */
typedef uint64_t MuxCost;
#define MUX_COST_CHANGE ((MuxCost)64)          /* of one setting */
#define MUX_COST_DISTURBED ((MuxCost)1 << 32U) /* of one output: more than all else together */
#define MUX_COST_IMPOSSIBLE ((MuxCost)1 << 62U)

/* An output that is not named, and carries a board input. */
typedef struct {
    const MuxBoardOutput *output;
    MuxCarried *carried;     /* by the last known values */
    size_t n_switches_moved; /* on its paths, by the search so far */
} MuxBusyOutput;

/* A field of one device. Its codes are those of MuxValue. */
typedef struct {
    const MuxBoardDevice *device;
    const MuxField *field;
    uint32_t first_code; /* the last known one */
    bool is_known;
    bool is_shared; /* it can block more than one route */
    MuxCost change_cost;
    GPtrArray *users; /* of MuxBusyOutput: those whose signal passes this route */
    /* The search decides bits of the code, and takes them back. */
    uint32_t code, decided_bits;
} MuxVariable;

/* A value for a variable; in an any-of-N route, for some of its crosspoints. */
typedef struct {
    MuxVariable *variable;
    uint32_t bits, code;
} MuxSearchChoice;

#define MUX_MAX_CHOICES 3

typedef struct {
    size_t n_choices;
    MuxSearchChoice choices[MUX_MAX_CHOICES]; /* the best first; with none, it cannot be met */
    /* If this has a variable, any other value that is decided for it meets the need too. */
    MuxSearchChoice avoided;
} MuxNeed;

typedef struct MuxGoal MuxGoal;

typedef struct {
    const MuxInput *input; /* that it selects, or NULL */
    GArray *needs;         /* of MuxNeed */
    MuxGoal *next;         /* or NULL */
    MuxCost penalty;       /* for a way that is a last resort */
    bool is_open;          /* the solver could still take it, at the last survey of its goal */
} MuxWay;

struct MuxGoal {
    MuxChipOutput at;
    bool is_inside; /* it feeds another route of its chip, so only blockers that pass on count */
    const MuxBoardInput *input; /* NULL for silence */
    MuxVariable *selection;     /* the route field of `at` */
    GArray *ways;               /* of MuxWay */

    /* The solver's notes, from its survey with this number. */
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

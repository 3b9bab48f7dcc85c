/* The graph that the search for routes works on. Only core/board/search*.c use it. It has three
 * levels. A goal says that a chip's output must carry a certain board input, or no signal. An
 * alternative is one method to reach a goal, such as selecting input 2; it may lead to a further
 * goal in the chip that feeds that input. A requirement is one condition of an alternative, such as
 * "the output is not muted"; it lists the settings that would meet it. A goal is reached if all
 * requirements of any one of its alternatives are met. */
#pragma once

#include "board/search-result.h"

/* The cost of a plan. The search looks for the plan with the lowest cost. */
typedef uint64_t MuxCost;
#define MUX_COST_CHANGE ((MuxCost)64) /* the cost of changing one setting */
/* the cost of disturbing one output: more than all other costs together */
#define MUX_COST_DISTURBED ((MuxCost)1 << 32U)
#define MUX_COST_IMPOSSIBLE ((MuxCost)1 << 62U)

/* An output that is in use: it carries a board input, and the user did not ask to change it. */
typedef struct {
    const MuxBoardOutput *output;
    /* the signals that it carries, according to the last known settings */
    MuxOutputSignals *signals;
    /* how many switches on this output's paths the search has changed so far */
    size_t n_switches_moved;
} MuxOutputInUse;

/* A variable of the search: one field of one device. Its values are the codes of MuxValue. */
typedef struct {
    const MuxBoardDevice *device;
    const MuxField *field;
    uint32_t first_code; /* the field's last known code, before the search */
    bool is_known;
    bool is_shared; /* true if this field can block more than one route */
    MuxCost change_cost;
    /* the outputs (a list of MuxOutputInUse) whose present signal goes through this route */
    GPtrArray *users;
    /* `decided_bits` marks the bits of the field that the search has decided so far, and `code` has
     * their values. Backtracking clears them again. */
    uint32_t code, decided_bits;
} MuxVariable;

/* A value that the search can give to a field. `bits` is a mask of the part of the field that this
 * choice decides. Normally that is the whole field. In an any-of-N route, it may be only some
 * inputs. */
typedef struct {
    MuxVariable *variable;
    uint32_t bits, code;
} MuxSearchChoice;

#define MUX_MAX_CHOICES 3

typedef struct {
    size_t n_choices;
    /* the settings that would meet the requirement, the best one first; there may be none */
    MuxSearchChoice choices[MUX_MAX_CHOICES];
    /* Optional: a value to avoid. If it is set, any other value that the search gives this field
     * also meets the requirement. */
    MuxSearchChoice avoided;
} MuxRequirement;

typedef struct MuxGoal MuxGoal;

typedef struct {
    const MuxInput *input; /* the input that this alternative selects, or NULL */
    GArray *requirements;  /* of MuxRequirement */
    MuxGoal *next;         /* or NULL */
    MuxCost penalty; /* an extra cost, for an alternative that should be used only if nothing better
                        works */
    bool is_open;    /* true if this alternative was still possible at the last cost estimate */
} MuxAlternative;

struct MuxGoal {
    MuxChipOutput at;
    /* true if the route feeds another route inside its chip, and not an output pin. Only blockers
     * that have `passes_on` can stop such a signal. */
    bool is_inside;
    /* the board input to carry; NULL if the goal is to carry no signal */
    const MuxBoardInput *input;
    MuxVariable *selection; /* the variable for the route of the chip output `at` */
    GArray *alternatives;   /* of MuxAlternative */

    /* The solver's estimates for this goal: its lowest possible cost, and its number of possible
     * paths. `survey` is the number of the round that made them. They are valid only during that
     * round. */
    uint64_t survey;
    MuxCost least_cost;
    double n_paths;
};

typedef struct {
    const MuxBoard *board;
    const GPtrArray *matched;
    /* The board's devices, with each unknown register assumed to have its last known value. */
    GPtrArray *last_known;
    const GArray *routes; /* of MuxBoardRoute */
    GPtrArray *goals;     /* the MuxGoal of each route */
    GPtrArray *variables; /* of MuxVariable */
    GPtrArray *busy;      /* of MuxOutputInUse */
    GPtrArray *all_goals; /* of MuxGoal */
} MuxSearchGraph;

/* Builds the search graph for `routes`. The arguments must live as long as the graph. Free the
 * result. */
MuxSearchGraph *mux_search_graph_new(const MuxBoard *board, const GPtrArray *matched,
                                     const GArray *routes);
void mux_search_graph_free(MuxSearchGraph *graph);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(MuxSearchGraph, mux_search_graph_free)

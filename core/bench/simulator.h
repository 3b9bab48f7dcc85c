/* The controls of a simulated board. They work on the file that all programs on the simulator
 * share, apart from any bench. Use one on one thread at a time. */
#pragma once

#include "bench/board-view.h"

typedef struct MuxSimulator MuxSimulator;

/* Something outside the chip that its status reports: a cable, a source's format, the heat. */
typedef struct {
    const char *id, *label; /* from g_intern_string */
    const MuxField *field;  /* whose values it takes */
    const MuxValue *value;
} MuxSimInput;

/* A pin that the outside drives: an input pin of the open board, or with no board file a spare pin
 * of the adapter. Its texts last for good. */
typedef struct {
    const char *name;
    const char *value; /* "on" or "off"; with no board file, "low" or "high" */
} MuxSimPin;

struct MuxSimulator {
    /* Makes the simulated board the one in `view`, from mux_bench_get_board. The simulator's bus
     * hears of a board only with the next call that uses it, so call this before the rest. */
    bool (*follow_board)(MuxSimulator *simulator, const MuxBoardView *view, GError **error);
    /* Of MuxDevice, by path, each with what the simulated chip really holds. Unref it. */
    GPtrArray *(*list)(MuxSimulator *simulator, GError **error);
    /* Puts the chip there in place of any other, which keeps its state for its return. A NULL
     * `chip` takes away the one that is there. */
    bool (*fit)(MuxSimulator *simulator, const MuxChip *chip, const MuxPath *path, GError **error);
    /* Of MuxSimInput; empty if there is no chip. Unref it. */
    GArray *(*list_inputs)(MuxSimulator *simulator, const MuxPath *path);
    /* Sets all of `settings` ("INPUT=VALUE", ending with NULL), or none. */
    bool (*set_inputs)(MuxSimulator *simulator, const MuxPath *path, const char *const *settings,
                       GError **error);
    /* Of MuxSimPin. Unref it. */
    GArray *(*list_pins)(MuxSimulator *simulator);
    /* Sets all of `settings` ("PIN=VALUE", ending with NULL), or none. */
    bool (*set_pins)(MuxSimulator *simulator, const char *const *settings, GError **error);
    /* Refuses, once, the `nth` data byte written from now on; 0 cancels that. The register number
     * of a read is not counted. */
    bool (*refuse)(MuxSimulator *simulator, uint32_t nth, GError **error);
    /* What is left of that count. */
    uint32_t (*get_refusal)(MuxSimulator *simulator);
    bool (*cycle_power)(MuxSimulator *simulator, GError **error);
    /* Back to the demo board or the open board, at power-on and with every input at its normal
     * value. */
    bool (*reset)(MuxSimulator *simulator, GError **error);
    void (*free)(MuxSimulator *simulator);
};

static inline void mux_simulator_free(MuxSimulator *simulator)
{
    simulator->free(simulator);
}

G_DEFINE_AUTOPTR_CLEANUP_FUNC(MuxSimulator, mux_simulator_free)

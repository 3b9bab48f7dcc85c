/* The controls of a simulated board. They work on the file that all programs on the simulator
 * share, not through a bench. Use one object on one thread at a time. */
#pragma once

#include "bench/board-view.h"

typedef struct MuxSimulator MuxSimulator;

/* Something outside the chip that its status reports: a cable, a source's format, the heat. */
typedef struct {
    const char *id, *label; /* from g_intern_string */
    /* the status field that reports this input; the input has the same values */
    const MuxField *field;
    const MuxValue *value;
} MuxSimInput;

/* A pin that something outside drives: an input pin of the open board, or a spare pin of the
 * adapter if no board is open. Its texts are never freed. */
typedef struct {
    const char *name;
    const char *value; /* "on" or "off"; with no board file, "low" or "high" */
} MuxSimPin;

struct MuxSimulator {
    /* Makes the simulated board match `view`, which comes from mux_bench_get_board. Call this
     * before the other functions. Otherwise the simulator sees a newly opened board only at the
     * next bus access. */
    bool (*follow_board)(MuxSimulator *simulator, const MuxBoardView *view, GError **error);
    /* Returns the simulated chips (of MuxDevice), sorted by path, with the state that each really
     * has. Unref the result. */
    GPtrArray *(*list)(MuxSimulator *simulator, GError **error);
    /* Puts `chip` on the simulated board at `path`. If another chip was there, its state is kept in
     * case it is put back. A NULL `chip` only removes the chip at that path. */
    bool (*fit)(MuxSimulator *simulator, const MuxChip *chip, const MuxPath *path, GError **error);
    /* Returns the chip's inputs (of MuxSimInput), or an empty list if there is no chip. Unref the
     * result. */
    GArray *(*list_inputs)(MuxSimulator *simulator, const MuxPath *path);
    /* Sets all of `settings` ("INPUT=VALUE", ending with NULL), or none. */
    bool (*set_inputs)(MuxSimulator *simulator, const MuxPath *path, const char *const *settings,
                       GError **error);
    /* An array of MuxSimPin. Unref it. */
    GArray *(*list_pins)(MuxSimulator *simulator);
    /* Sets all of `settings` ("PIN=VALUE", ending with NULL), or none. */
    bool (*set_pins)(MuxSimulator *simulator, const char *const *settings, GError **error);
    /* Makes the chip answer NACK, once, to the `nth` data byte written from now on; 0 cancels that.
     * The register number of a read is not counted. */
    bool (*refuse)(MuxSimulator *simulator, uint32_t nth, GError **error);
    /* Returns how many bytes are left until that NACK. */
    uint32_t (*get_refusal)(MuxSimulator *simulator);
    bool (*cycle_power)(MuxSimulator *simulator, GError **error);
    /* Restores the demo board or the open board, at power-on and with every input at its normal
     * value. */
    bool (*reset)(MuxSimulator *simulator, GError **error);
    void (*free)(MuxSimulator *simulator);
};

static inline void mux_simulator_free(MuxSimulator *simulator)
{
    simulator->free(simulator);
}

G_DEFINE_AUTOPTR_CLEANUP_FUNC(MuxSimulator, mux_simulator_free)

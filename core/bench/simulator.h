/* Functions that control the simulated board. They change the simulator's shared file directly, and
 * do not go through a bench. Use one object on one thread at a time. */
#pragma once

#include "bench/board-view.h"

typedef struct MuxSimulator MuxSimulator;

/* A simulated input: an outside condition that the user can set, and that the chip's status then
 * reports. Examples are a plugged cable and the temperature. */
typedef struct {
    const char *id, *label; /* from g_intern_string */
    /* the status field that reports this input; the input has the same values */
    const MuxField *field;
    const MuxValue *value;
} MuxSimInput;

/* An input pin whose level the user can set on the simulator. It is an input pin of the open board,
 * or a spare pin of the adapter if no board is open. Do not free its texts. */
typedef struct {
    const char *name;
    const char *value; /* "on" or "off"; with no board file, "low" or "high" */
} MuxSimPin;

struct MuxSimulator {
    /* Makes the simulated board match `view`, which comes from mux_bench_get_board. Call this
     * before the other functions. Otherwise the simulator sees a newly opened board only at the
     * next bus access. */
    bool (*follow_board)(MuxSimulator *simulator, const MuxBoardView *view, GError **error);
    /* Returns the simulated chips (a list of MuxDevice), sorted by path, with the state that each
     * really has. Unref the result. */
    GPtrArray *(*list)(MuxSimulator *simulator, GError **error);
    /* Puts `chip` on the simulated board at `path`. If another chip was there, its state is kept in
     * case it is put back. A NULL `chip` only removes the chip at that path. */
    bool (*fit)(MuxSimulator *simulator, const MuxChip *chip, const MuxPath *path, GError **error);
    /* Returns the chip's inputs (a list of MuxSimInput), or an empty list if there is no chip.
     * Unref the result. */
    GArray *(*list_inputs)(MuxSimulator *simulator, const MuxPath *path);
    /* Sets the simulated inputs in `settings`, which has texts "INPUT=VALUE" and ends with NULL. If
     * one is wrong, none is set. */
    bool (*set_inputs)(MuxSimulator *simulator, const MuxPath *path, const char *const *settings,
                       GError **error);
    /* Returns the simulated input pins, as an array of MuxSimPin. Unref it. */
    GArray *(*list_pins)(MuxSimulator *simulator);
    /* Sets the simulated pins in `settings`, which has texts "PIN=VALUE" and ends with NULL. If one
     * is wrong, none is set. */
    bool (*set_pins)(MuxSimulator *simulator, const char *const *settings, GError **error);
    /* Makes the simulator answer NACK, once, to the `nth` data byte that is written from now on. An
     * `nth` of 0 cancels that. The register number that starts a read does not count as a data
     * byte. */
    bool (*refuse)(MuxSimulator *simulator, uint32_t nth, GError **error);
    /* Returns how many more data bytes must be written before the simulated NACK from `refuse`
     * occurs. */
    uint32_t (*get_refusal)(MuxSimulator *simulator);
    bool (*cycle_power)(MuxSimulator *simulator, GError **error);
    /* Resets the simulated board. All its chips are present and in their power-on state, and every
     * simulated input has its normal value. */
    bool (*reset)(MuxSimulator *simulator, GError **error);
    void (*free)(MuxSimulator *simulator);
};

static inline void mux_simulator_free(MuxSimulator *simulator)
{
    simulator->free(simulator);
}

G_DEFINE_AUTOPTR_CLEANUP_FUNC(MuxSimulator, mux_simulator_free)

/* The bench's call for live readings. The rules of bench.h apply to it too. */
#pragma once

#include "bench/bench.h"

/* The highest sample rate that a user may ask for, in samples per second. Faster sampling needs
 * bursts. */
#define MUX_SAMPLE_MOST_HZ 1000

typedef struct {
    /* The time at which the sample's transaction started. If nothing was read, it is the time of
     * the call. */
    int64_t time_ns;
    /* The measured value, as in MuxReading. It is NAN if there is no valid reading. That happens if
     * the chip is off or in reset, if its settings leave the field without meaning or scale, or if
     * it may just have restarted. */
    double number;
} MuxSample;

/* Returns the chip's status field with this id. Fails if there is none, or if it cannot be read. */
const MuxField *mux_find_readable_status_field(const MuxChip *chip, const char *id, GError **error);

/* Reads the status field `ids[n]` of each `devices[n]` (of MuxDevice). That is one round. With
 * `is_burst`, it reads as many rounds as fit into a few milliseconds, so that other clients do not
 * wait long. `ids` ends with NULL.
 *
 * The log has the reads as polls, and bus switches are put back. The client is warned when a field
 * leaves the limits of the board. Returns a MuxSample for each field, round after round. Unref it.
 */
GArray *mux_bench_sample_readings(MuxBench *bench, const GPtrArray *devices, const char *const *ids,
                                  bool is_burst, GError **error);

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
    /* The measured value, as in MuxReading. It is NAN if there is no valid reading: the chip is off
     * or in reset, the field is not valid with the present settings, or the chip may just have
     * restarted. */
    double number;
} MuxSample;

/* Returns the chip's status field with this id. Fails if there is none, or if it cannot be read. */
const MuxField *mux_find_readable_status_field(const MuxChip *chip, const char *id, GError **error);

/* Takes readings. One round reads the status field `ids[n]` of each device `devices[n]` (a
 * MuxDevice). `ids` ends with NULL. With `is_burst`, it reads as many rounds as fit into a few
 * milliseconds; otherwise it reads one round. The reads are logged as polls, and the bus switches
 * are restored afterwards. The client gets a warning if a reading is outside the board's limits.
 * Returns one MuxSample for each field in each round. Unref it. */
GArray *mux_bench_sample_readings(MuxBench *bench, const GPtrArray *devices, const char *const *ids,
                                  bool is_burst, GError **error);

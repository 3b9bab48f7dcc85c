/* The interface to a file of samples in any format: its logic channels and their changes. */
#pragma once

#include "formats/input/infile.h"

#define MUX_WATCH_MAX 64

typedef struct {
    const char *name;
    const char *scope; /* the channel's scope in a VCD file, such as "top.i2c"; or NULL */
    uint32_t source;   /* the number by which the file format identifies this channel */
    const char *note;  /* a note for the user on how the channel's levels were found; or NULL */
} MuxChannel;

/* Called for each change. Bit N of `high` and of `unknown` is for the watched channel number N.
 * Return false to stop reading. */
typedef bool (*MuxChangeFunc)(uint64_t tick, uint64_t high, uint64_t unknown, void *data);

typedef struct {
    size_t count;
    uint32_t sources[MUX_WATCH_MAX];
    MuxChangeFunc func; /* called with the first levels, and then for each change */
    void *data;
} MuxWatch;

/* The base of each format's trace; the format's own struct has it as its first member. A failure is
 * stored in the input's `error`. */
typedef struct MuxSignalTrace MuxSignalTrace;
struct MuxSignalTrace {
    MuxInfile *input;
    GArray *channels;  /* of MuxChannel */
    double tick_ns;    /* the length of one tick; 0 if the file does not give it */
    double sample_ns;  /* the time between two samples, if that is longer than one tick */
    int64_t origin_ns; /* the time of tick 0 */
    /* true if muxbench generated this file from a log, so its edges were not measured */
    bool is_reconstructed;
    /* Reads the file from its start, and reports the changes of the watched channels. Returns the
     * file's last tick. It may be called more than once. */
    uint64_t (*walk)(MuxSignalTrace *trace, const MuxWatch *watch);
};

/* Converts a tick to a time in nanoseconds. Returns 0 if the file has no times. */
static inline int64_t mux_trace_get_time(const MuxSignalTrace *trace, uint64_t tick)
{
    const double span_ns = (double)tick * trace->tick_ns + 0.5;
    return trace->origin_ns + (span_ns < (double)MUX_LAST_NS ? (int64_t)span_ns : MUX_LAST_NS);
}

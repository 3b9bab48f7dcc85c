/* The logic channels of a file of samples, whatever its format. */
#pragma once

#include "formats/input/infile.h"

#define MUX_WATCH_MAX 64

typedef struct {
    const char *name;
    const char *scope; /* the dotted path that a VCD declares it in; or NULL */
    uint32_t source;   /* the number by which the file format identifies this channel */
    const char *note;  /* a note for the user on how the channel's levels were found; or NULL */
} MuxChannel;

/* Bit N of `high` and `unknown` is the Nth watched channel. False ends the walk. */
typedef bool (*MuxChangeFunc)(uint64_t tick, uint64_t high, uint64_t unknown, void *data);

typedef struct {
    size_t count;
    uint32_t sources[MUX_WATCH_MAX];
    MuxChangeFunc func; /* gets the first levels, and then each change */
    void *data;
} MuxWatch;

/* Each format's own struct has this as its first member. Failures go to the input's `error`. */
typedef struct MuxSignalTrace MuxSignalTrace;
struct MuxSignalTrace {
    MuxInfile *input;
    GArray *channels;      /* of MuxChannel */
    double tick_ns;        /* 0 if the file does not say */
    double sample_ns;      /* the time between two samples, if that is longer than one tick */
    int64_t origin_ns;     /* the time of tick 0 */
    bool is_reconstructed; /* muxbench drew this file from a log, so no edge was measured */
    /* Reads the file from its start, and returns its last tick. It may be called again. */
    uint64_t (*walk)(MuxSignalTrace *trace, const MuxWatch *watch);
};

/* The time of a tick; 0 if the file has no times. */
static inline int64_t mux_trace_get_time(const MuxSignalTrace *trace, uint64_t tick)
{
    const double span_ns = (double)tick * trace->tick_ns + 0.5;
    return trace->origin_ns + (span_ns < (double)MUX_LAST_NS ? (int64_t)span_ns : MUX_LAST_NS);
}

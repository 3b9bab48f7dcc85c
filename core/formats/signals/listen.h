/* Listens to another controller's traffic. The adapter only samples the lines, and drives none. */
#pragma once

#include "formats/input/options.h"

#define MUX_LISTEN_RATE 4000000
#define MUX_LISTEN_SCL_BIT 0
#define MUX_LISTEN_SDA_BIT 2

/* Receives `count` samples, of one byte each. `lost` is an estimate of how many samples were lost
 * just before them. */
typedef void (*MuxSampleFunc)(const uint8_t *samples, size_t count, uint64_t lost, void *data);
/* Passes the adapter's samples to `func` until it is cancelled. It then returns true. */
typedef bool (*MuxSampleSource)(const char *adapter, MuxSampleFunc func, void *data,
                                GCancellable *cancellable, GError **error);

typedef struct {
    /* How long to listen; 0 means no limit. The time is counted from the first sample. */
    uint32_t limit_ms;
    /* Spikes up to this length are ignored. 0 means one sample, and MUX_GLITCH_OFF turns the filter
     * off. */
    int64_t glitch_ns;
    uint64_t *spikes; /* if not NULL, it is set to the number of ignored spikes at the end */
    void (*started)(void *data); /* called when the first samples have come; may be NULL */
} MuxListenOptions;

/* Listens to the bus, and passes each transaction to `func` as a HEARD entry with a wall-clock
 * time. It returns true when it is cancelled or reaches its time limit. If samples were lost or
 * could not be decoded, the transaction is cut off there, and a GAP entry follows. A GAP entry also
 * follows if both lines stay low for a second. `func` runs on the calling thread, and a slow `func`
 * loses no sample. The adapter must not be open. */
bool mux_listen(MuxSampleSource source, const char *adapter, MuxListenOptions options,
                MuxEntryFunc func, void *data, GCancellable *cancellable, GError **error);

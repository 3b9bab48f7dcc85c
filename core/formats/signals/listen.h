/* Follows another controller's traffic through an adapter that drives no line. */
#pragma once

#include "formats/input/options.h"

#define MUX_LISTEN_RATE 4000000
#define MUX_LISTEN_SCL_BIT 0
#define MUX_LISTEN_SDA_BIT 2

/* Receives `count` samples, of one byte each. `lost` is an estimate of how many samples were lost
 * just before them. */
typedef void (*MuxSampleFunc)(const uint8_t *samples, size_t count, uint64_t lost, void *data);
/* Streams the adapter's samples to `func` until cancelled, which is success. */
typedef bool (*MuxSampleSource)(const char *adapter, MuxSampleFunc func, void *data,
                                GCancellable *cancellable, GError **error);

typedef struct {
    /* 0 is no limit. The time is counted in samples, so opening the adapter does not count. */
    uint32_t limit_ms;
    /* Spikes up to this long are ignored. 0 is one sample, and MUX_GLITCH_OFF is no filter. */
    int64_t glitch_ns;
    uint64_t *spikes;            /* if not NULL, it gets the number of ignored spikes at the end */
    void (*started)(void *data); /* called when the first samples have come; may be NULL */
} MuxListenOptions;

/* Passes HEARD entries to `func`, with wall-clock times. It blocks, and returns true when it is
 * cancelled or reaches its limit. If samples were lost or the framing broke, the transaction is cut
 * off there and a GAP entry follows. A GAP also follows if both lines stay low for a second. `func`
 * runs on the calling thread, and no sample is lost if it is slow. The adapter must not be open. */
bool mux_listen(MuxSampleSource source, const char *adapter, MuxListenOptions options,
                MuxEntryFunc func, void *data, GCancellable *cancellable, GError **error);

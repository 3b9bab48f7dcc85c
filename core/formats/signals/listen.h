/* Follows another controller's traffic through an adapter that drives no line. */
#pragma once

#include "formats/input/options.h"

#define MUX_LISTEN_RATE 4000000
#define MUX_LISTEN_SCL_BIT 0
#define MUX_LISTEN_SDA_BIT 2

/* One byte a sample. `lost` samples (an estimate) are missing before these. */
typedef void (*MuxSampleFunc)(const uint8_t *samples, size_t count, uint64_t lost, void *data);
/* Streams the adapter's samples to `func` until cancelled, which is success. */
typedef bool (*MuxSampleSource)(const char *adapter, MuxSampleFunc func, void *data,
                                GCancellable *cancellable, GError **error);

typedef struct {
    /* 0 is none. It is counted in samples, so that opening the adapter takes none of it. */
    uint32_t limit_ms;
    /* Spikes up to this long are ignored. 0 is one sample, and MUX_GLITCH_OFF is no filter. */
    int64_t glitch_ns;
    uint64_t *spikes;            /* at the end it gets the number that were ignored; or NULL */
    void (*started)(void *data); /* the first samples have come; or NULL */
} MuxListenOptions;

/* Blocks until cancelled or at its limit, which is success, passing HEARD entries to `func` with
 * wall-clock times. Where samples were lost or the framing broke, the transaction is cut off there
 * and a GAP entry follows; so does one where both lines stay low for a second. `func` runs on the
 * calling thread, and may be slow without costing a sample. The adapter must not be open. */
bool mux_listen(MuxSampleSource source, const char *adapter, MuxListenOptions options,
                MuxEntryFunc func, void *data, GCancellable *cancellable, GError **error);

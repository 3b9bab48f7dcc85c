/* The one way to the wire. It sends a batch, keeps the knowledge in step with it, and reports each
 * transaction. It does not know why the batch is sent. */
#pragma once

#include "bench/parts/knowledge.h"
#include "i2c/bus.h"

typedef struct {
    MuxBus *bus;
    MuxKnowledge *knowledge;
    const GPtrArray *devices;  /* of MuxDevice, from the knowledge: the chips on this bus */
    MuxSegment via;            /* the segment to send on; its channels must already be selected */
    MuxEntryKind kind;         /* the kind of the log rows that the batch causes */
    GCancellable *cancellable; /* it stops the batch between round trips; or NULL */

    /* Called in order for each transaction that reached the wire. `ran` is called before `devices`
     * are updated, and `log` afterwards. */
    void (*ran)(const MuxTxn *txn, const MuxSegment *via, void *data);
    MuxEntryFunc log;
    void (*notice)(const char *text, void *data);
    void *data;
} MuxTraffic;

/* Runs `batch`. First it stores as unknown what the batch may change; if that fails, nothing is
 * sent. Returns false after an adapter or wiring fault. A NACK is not a fault, but it ends the
 * batch at the next gated transaction. */
bool mux_traffic_run(const MuxTraffic *traffic, GPtrArray *batch, GError **error);

/* Returns about how long `txn` takes, with the round trips that it adds to its batch. */
uint64_t mux_traffic_estimate_us(const MuxBus *bus, const MuxTxn *txn);

/* Returns the first transaction of `batch` that is not DONE, or NULL. */
const MuxTxn *mux_batch_find_failed(const GPtrArray *batch);

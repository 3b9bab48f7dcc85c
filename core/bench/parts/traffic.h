/* Sends a batch on the bus. All of the bench's traffic goes through this file. It updates the known
 * states of the chips, and reports each transaction. */
#pragma once

#include "bench/parts/knowledge.h"
#include "i2c/bus.h"

typedef struct {
    MuxBus *bus;
    MuxKnowledge *knowledge;
    /* a list of MuxDevice: the chips on this bus; the knowledge owns them */
    const GPtrArray *devices;
    MuxSegment via;    /* the segment to send on; its channels must already be selected */
    MuxEntryKind kind; /* the kind of the log rows that the batch causes */
    /* if it is cancelled, the batch stops before the next USB round trip; or NULL */
    GCancellable *cancellable;

    /* Called in order for each transaction that reached the wire. `ran` is called before `devices`
     * are updated, and `log` afterwards. */
    void (*ran)(const MuxTxn *txn, const MuxSegment *via, void *data);
    MuxEntryFunc log;
    void (*notice)(const char *text, void *data);
    void *data;
} MuxTraffic;

/* Sends `batch`. First, the registers that the batch may change are saved as unknown; if that
 * fails, nothing is sent. Returns false after a fault of the adapter or the wiring. After a NACK it
 * returns true, but the batch stops at the next transaction that may run only after success. */
bool mux_traffic_run(const MuxTraffic *traffic, GPtrArray *batch, GError **error);

/* Estimates how many microseconds `txn` takes, including any extra USB round trips that it
 * needs. */
uint64_t mux_traffic_estimate_us(const MuxBus *bus, const MuxTxn *txn);

/* Returns the first transaction of `batch` that is not DONE, or NULL. */
const MuxTxn *mux_batch_find_failed(const GPtrArray *batch);

/* Sends a call's transactions on the bus. It sets the speed, logs each transaction, and skips the
 * writes of a dry run. The caller must first open the bus and select the segment, with select.h. */
#pragma once

#include "bench/calls/call.h"

/* Sets the bus to the speed that the call asks for. If a device is slower, it uses that device's
 * highest speed. */
bool mux_call_set_speed(MuxCall *call, GError **error);
/* Sets the bus speed, and tells the client if a slow device limits it. */
bool mux_call_set_speed_for_slowest_device(MuxCall *call, GError **error);

typedef struct {
    MuxSegment via;
    MuxEntryKind kind;
    GCancellable *cancellable; /* or NULL */
    /* Called for each transaction that was sent, before the devices' states are updated. May be
     * NULL. */
    void (*ran)(const MuxTxn *txn, void *data);
    MuxEntryFunc logged; /* called after `ran`, with the transaction's log entry; may be NULL */
    void *data;
} MuxSending;

/* Sends `batch` on the bus. Fails on an adapter fault. It also fails on a NACK, except during a
 * scan. */
bool mux_call_send(MuxCall *call, GPtrArray *batch, const MuxSending *sending, GError **error);

/* The list may say that a different chip is at the path of `device`. If the list is right, that
 * chip would receive `batch`. This fails if those bytes would put that chip in a prohibited
 * state. */
bool mux_call_check_writes_cannot_harm_listed_chip(MuxCall *call, const MuxDevice *device,
                                                   const GPtrArray *batch, GError **error);
/* Call this before sending `batch` to `device`; `batch` may be NULL. On the simulator, it adds the
 * chip if it is missing. The list may have a different chip at the same path. The batch could
 * change that chip's registers, so they are saved as unknown. */
bool mux_call_prepare_to_send_to_device(MuxCall *call, const MuxDevice *device,
                                        const GPtrArray *batch, GError **error);

/* Sends `batch`, which writes to `device`, and appends its writes to the reply. A dry run sends
 * nothing, and only updates its copy of the state. */
bool mux_call_write(MuxCall *call, const MuxDevice *device, GPtrArray *batch, GError **error);
/* Sends `batch`, which reads `device`. In a dry run, the reads are sent only until the first write
 * is skipped. After that, the real chip no longer has the planned state. */
bool mux_call_read_on_selected_segment(MuxCall *call, const MuxDevice *device, GPtrArray *batch,
                                       GError **error);

/* Returns the status flags (a list of MuxField) that are raised in `state`, and whose register is
 * cleared by a read. Unref the result. */
GPtrArray *mux_list_raised_flags(const MuxState *state);

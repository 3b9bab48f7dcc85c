/* How a call sends: the speed, the log, and what a dry run leaves out. The bus must be open, and
 * the segment selected; select.h does that. */
#pragma once

#include "bench/calls/call.h"

/* Brings the bus to the call's speed, or to that of the slowest device. */
bool mux_call_set_speed(MuxCall *call, GError **error);
/* Sets the speed, and tells the caller of a device that limits it. */
bool mux_call_set_speed_for_slowest_device(MuxCall *call, GError **error);

typedef struct {
    MuxSegment via;
    MuxEntryKind kind;
    GCancellable *cancellable; /* or NULL */
    /* Called for each transaction that ran, before the devices observe it. May be NULL. */
    void (*ran)(const MuxTxn *txn, void *data);
    MuxEntryFunc logged; /* called after `ran`, with the transaction's log entry; may be NULL */
    void *data;
} MuxSending;

/* Sends `batch` on the bus. Fails on an adapter fault. It also fails on a NACK, except during a
 * scan. */
bool mux_call_send(MuxCall *call, GPtrArray *batch, const MuxSending *sending, GError **error);

/* A different chip may be listed at the path of `device`. This fails if the bytes of `batch` would
 * put that other chip in a prohibited state. */
bool mux_call_check_writes_cannot_harm_listed_chip(MuxCall *call, const MuxDevice *device,
                                                   const GPtrArray *batch, GError **error);
/* Prepares for sending `batch` to `device`. `batch` may be NULL. On the simulator, this adds the
 * chip if it is missing. If the list has a different chip at the same path, the batch might change
 * that chip's registers, so they are saved as unknown. */
bool mux_call_prepare_to_send_to_device(MuxCall *call, const MuxDevice *device,
                                        const GPtrArray *batch, GError **error);

/* Runs `batch`, which writes to `device`, and adds its writes to the reply's. A dry run only
 * pretends to run it. */
bool mux_call_write(MuxCall *call, const MuxDevice *device, GPtrArray *batch, GError **error);
/* Runs `batch`, which reads `device`. A dry run skips the batch if an earlier write was only
 * pretended. */
bool mux_call_read_on_selected_segment(MuxCall *call, const MuxDevice *device, GPtrArray *batch,
                                       GError **error);

/* Returns each MuxField that was found raised in a register that clears when it is read. Unref the
 * result. */
GPtrArray *mux_list_raised_flags(const MuxState *state);

/* Updates the states of devices from traffic, and takes bus switches into account. These functions
 * do no I/O. */
#pragma once

#include "board/device.h"
#include "log/entry.h"

/* Called for each device that a transaction has reached or may have reached. `before` is the
 * device's state before the transaction. */
typedef void (*MuxTrackFunc)(MuxDevice *device, const MuxState *before, const MuxEntry *entry,
                             void *data);

/* Whether `segment` is connected to the adapter, according to the states of the bus switches in
 * `devices` (a list of MuxDevice). */
MuxAnswer mux_track_is_segment_connected(const GPtrArray *devices, const MuxSegment *segment);
/* Returns the device that would answer at the address of `path` while the segment of `path` is
 * selected. The device need not be on that segment: it may be nearer to the adapter, or behind
 * another channel that is on. Returns NULL if no such device is known. */
const MuxDevice *mux_track_find_reached_device(const GPtrArray *devices, const MuxPath *path);

/* Updates the states of `devices` from `entry`. It calls `reached` for each device that the entry
 * reached. Then it calls `func` with the entry, whose devices are now filled in. Both functions may
 * be NULL. A gap or a general call makes all states unknown. No other thread may use the devices
 * meanwhile. */
void mux_track_entry_and_update_devices(const GPtrArray *devices, const MuxEntry *entry,
                                        MuxTrackFunc reached, MuxEntryFunc func, void *data);

/* Whether `txn` is a general call (address 0) that some chip may have acted on, such as a reset of
 * all chips. */
bool mux_txn_is_general_call(const MuxTxn *txn);
/* Whether any message of `txn` is for `address`. */
bool mux_txn_has_message_for_address(const MuxTxn *txn, uint8_t address);

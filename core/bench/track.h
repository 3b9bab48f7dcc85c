/* What traffic does to a set of devices, some of them behind bus switches. Pure. */
#pragma once

#include "board/device.h"
#include "log/entry.h"

/* Called for each device that a transaction reached, or may have. `before` was its state. */
typedef void (*MuxTrackFunc)(MuxDevice *device, const MuxState *before, const MuxEntry *entry,
                             void *data);

/* Whether the switches among `devices` (of MuxDevice) join `segment` to the adapter. */
MuxAnswer mux_track_is_segment_connected(const GPtrArray *devices, const MuxSegment *segment);
/* Returns the device that would answer at the address of `path`, when the segment of `path` is
 * selected. That can also be a device nearer to the adapter, or one behind a deeper channel that is
 * on. Returns NULL if no such device is known. */
const MuxDevice *mux_track_find_reached_device(const GPtrArray *devices, const MuxPath *path);

/* Updates the states of `devices` from `entry`. No other thread may use the devices. It then passes
 * `func` the entry with its devices filled in. A gap or a general call makes all states unknown.
 * Either function may be NULL. */
void mux_track_entry_and_update_devices(const GPtrArray *devices, const MuxEntry *entry,
                                        MuxTrackFunc reached, MuxEntryFunc func, void *data);

/* Whether `txn` is a general call (address 0) that some chip may have acted on, such as a reset of
 * all chips. */
bool mux_txn_is_general_call(const MuxTxn *txn);
/* Whether any message of `txn` is for `address`. */
bool mux_txn_has_message_for_address(const MuxTxn *txn, uint8_t address);

/* The harm that a raw transaction would do to the listed devices. Pure. */
#pragma once

#include "board/device.h"
#include "i2c/txn.h"

typedef enum {
    MUX_HAZARD_PROHIBITED,   /* the write would put the device in a prohibited state */
    MUX_HAZARD_SAME_ADDRESS, /* the device and another at its address take, or may take, a write */
} MuxHazardKind;

typedef struct {
    MuxHazardKind kind;
    MuxDevice *device; /* the hazard holds a reference */
    /* One line with no full stop. For a prohibited state it is "a=on with b=on is prohibited: WHY",
     * and does not name the device. For a shared address it names all devices that are reached. */
    char *text;
} MuxHazard;

/* Returns the hazards (of MuxHazard) of sending `txn` while the segment `via` is selected. `via`
 * may be NULL for the adapter's own segment. `devices` (of MuxDevice) must have their states from
 * before the transaction. The transaction is assumed to reach every device, except behind a channel
 * that is known to be off. Several devices at one address give one hazard. If possible, that hazard
 * names a device off the way to `via`, which the user probably did not mean. The result is never
 * NULL; unref it. */
GPtrArray *mux_hazards_list(const GPtrArray *devices, const MuxSegment *via, const MuxTxn *txn);

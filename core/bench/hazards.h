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

/* Returns the hazards (of MuxHazard) of sending `txn` on the segment `via`. `via` may be NULL for
 * the adapter's own segment. `devices` (of MuxDevice) must have their states from before the
 * transaction. The transaction is assumed to reach every device, unless a channel to the device is
 * known to be off. If several devices share the address, there is only one hazard. It names a
 * device on another segment if there is one, because the user probably did not mean that device.
 * The result is never NULL; unref it. */
GPtrArray *mux_hazards_list(const GPtrArray *devices, const MuxSegment *via, const MuxTxn *txn);

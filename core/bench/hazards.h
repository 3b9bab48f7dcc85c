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

/* Returns the hazards (of MuxHazard) of sending `txn` while `via` is selected. `devices` (of
 * MuxDevice) have their states from before the transaction. A device counts as reached unless a
 * switch is known to cut it off. Several devices at one address give only one hazard. If possible,
 * that hazard names a device that is not on the way to `via`. `via` may be NULL for the adapter's
 * own segment. The result is never NULL; unref it. */
GPtrArray *mux_hazards_list(const GPtrArray *devices, const MuxSegment *via, const MuxTxn *txn);

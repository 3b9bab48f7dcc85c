/* Finds the harm that a raw transaction could do to the listed devices. These functions do no
 * I/O. */
#pragma once

#include "board/device.h"
#include "i2c/txn.h"

typedef enum {
    MUX_HAZARD_PROHIBITED, /* the write would put the device in a prohibited state */
    /* the write may reach both this device and another chip with the same address */
    MUX_HAZARD_SAME_ADDRESS,
} MuxHazardKind;

typedef struct {
    MuxHazardKind kind;
    MuxDevice *device; /* the hazard holds a reference */
    /* The description, on one line with no full stop. For a prohibited state it has the form "a=on
     * with b=on is prohibited: WHY", without the device's name. For a shared address it names all
     * devices that the write reaches. */
    char *text;
} MuxHazard;

/* Returns the hazards (a list of MuxHazard) of sending `txn` on the segment `via`. `via` may be
 * NULL for the adapter's own segment. `devices` (a list of MuxDevice) must have their states from
 * before the transaction. The transaction is assumed to reach every device, unless a channel to the
 * device is known to be off. If several devices share the address, there is only one hazard. It
 * names a device on another segment if there is one, because the user probably did not mean that
 * device. The result is never NULL; unref it. */
GPtrArray *mux_hazards_list(const GPtrArray *devices, const MuxSegment *via, const MuxTxn *txn);

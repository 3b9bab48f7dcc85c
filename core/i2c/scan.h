/* Finds out which addresses answer, with the transaction that is safest at each. */
#pragma once

#include "i2c/bus.h"

/* The addresses outside this range are reserved. */
#define MUX_SCAN_FIRST 0x08
#define MUX_SCAN_LAST 0x77

typedef enum {
    MUX_SCAN_NOT_PROBED,
    MUX_SCAN_SILENT,
    MUX_SCAN_ANSWERED,
    MUX_SCAN_OWNED, /* a kernel driver owns the address, so it was not probed */
} MuxScanResult;

/* Returns a transaction that only tests whether `address` answers. It is an empty write. At EEPROM
 * addresses, or if the adapter cannot make an empty write, it is a read of one byte. A `write_only`
 * chip does not answer a read, so it gets the empty write, or NULL if the adapter has none. Free
 * the result. */
MuxTxn *mux_scan_new_probe(const MuxBus *bus, uint8_t address, bool write_only);

/* A batch of probes for the addresses that are not reserved or owned. `write_only` says where a
 * chip that cannot be read is known to be, and may be NULL. Unref the result. */
GPtrArray *mux_scan_new_batch(MuxBus *bus, const bool write_only[MUX_N_ADDRESSES]);

/* Adds the notice that this adapter probes by reading. mux_scan_new_batch calls it if needed. */
void mux_scan_notify_probing_by_read(MuxBus *bus);

/* Fills all of `results` from the batch of probes, even if the batch ran only in part. */
void mux_scan_get_results(MuxBus *bus, const GPtrArray *batch,
                          MuxScanResult results[MUX_N_ADDRESSES]);

/* Scans the bus for addresses that answer. Each address is probed with the kind of transaction that
 * is safest for it. */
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

/* Returns a transaction that only tests whether `address` answers. Normally that is a write with no
 * data. A one-byte read is used at EEPROM addresses, and if the adapter cannot send an empty write.
 * A `write_only` chip does not answer a read, so for it the result is the write, or NULL if the
 * adapter cannot send that. Free the result. */
MuxTxn *mux_scan_new_probe(const MuxBus *bus, uint8_t address, bool write_only);

/* Returns a batch with a probe for each address, except reserved addresses and those that a kernel
 * driver owns. `write_only` is true for each address with a known write-only chip, and may be NULL.
 * Unref the result. */
GPtrArray *mux_scan_new_batch(MuxBus *bus, const bool write_only[MUX_N_ADDRESSES]);

/* Queues the notice that this adapter must probe with reads. mux_scan_new_batch calls it when
 * needed. */
void mux_scan_notify_probing_by_read(MuxBus *bus);

/* Fills `results` for every address from the batch of probes. The batch may have been sent only in
 * part. */
void mux_scan_get_results(MuxBus *bus, const GPtrArray *batch,
                          MuxScanResult results[MUX_N_ADDRESSES]);

#include "i2c/scan.h"

/* Whether the address must be probed by a read. An empty write is known to corrupt some EEPROMs at
 * 0x50 to 0x5f, and can write-protect them at 0x30 to 0x37. i2cdetect also reads at these
 * addresses. */
static bool may_be_eeprom(uint8_t address)
{
    return (address >= 0x30 && address <= 0x37) || (address >= 0x50 && address <= 0x5f);
}

static bool is_owned_by_kernel_driver(MuxBus *bus, uint8_t address)
{
    return bus->class->is_owned && bus->class->is_owned(bus, address);
}

MuxTxn *mux_scan_new_probe(const MuxBus *bus, uint8_t address, bool write_only)
{
    g_return_val_if_fail(bus && address < MUX_N_ADDRESSES, NULL);
    if (write_only && bus->no_empty_write)
        return NULL;
    const bool read = !write_only && (bus->no_empty_write || may_be_eeprom(address));
    MuxTxn *txn = mux_txn_new();
    mux_txn_add(txn, address, read, NULL, read ? 1 : 0);
    return txn;
}

void mux_scan_notify_probing_by_read(MuxBus *bus)
{
    g_return_if_fail(bus);
    mux_bus_notify(bus,
                   "%s cannot send an address with no data, so the scan reads one byte instead; a "
                   "chip that can only be written will not answer",
                   bus->id);
}

GPtrArray *mux_scan_new_batch(MuxBus *bus, const bool write_only[MUX_N_ADDRESSES])
{
    g_return_val_if_fail(bus, NULL);
    if (bus->no_empty_write)
        mux_scan_notify_probing_by_read(bus);
    GPtrArray *batch = mux_batch_new();
    for (uint8_t address = MUX_SCAN_FIRST; address <= MUX_SCAN_LAST; address++) {
        if (is_owned_by_kernel_driver(bus, address))
            continue;
        MuxTxn *probe = mux_scan_new_probe(bus, address, write_only && write_only[address]);
        if (probe)
            g_ptr_array_add(batch, probe);
    }
    return batch;
}

void mux_scan_get_results(MuxBus *bus, const GPtrArray *batch,
                          MuxScanResult results[MUX_N_ADDRESSES])
{
    g_return_if_fail(bus && batch && results);
    for (uint8_t address = 0; address < MUX_N_ADDRESSES; address++)
        results[address] =
            is_owned_by_kernel_driver(bus, address) ? MUX_SCAN_OWNED : MUX_SCAN_NOT_PROBED;
    for (size_t i = 0; i < batch->len; i++) {
        const MuxTxn *probe = batch->pdata[i];
        if (probe->outcome == MUX_OUTCOME_DONE)
            results[probe->messages[0].address] = MUX_SCAN_ANSWERED;
        else if (probe->outcome == MUX_OUTCOME_NACK)
            results[probe->messages[0].address] = MUX_SCAN_SILENT;
    }
}

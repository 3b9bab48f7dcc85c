#include "log/entry.h"

#include "chip/memory-traffic.h"
#include "chip/memory.h"

bool mux_entry_may_contain_unseen_writes(const MuxEntry *entry)
{
    return entry->kind == MUX_ENTRY_GAP || (entry->txn && mux_txn_has_doubtful_address(entry->txn));
}

size_t mux_entry_count_chips(const MuxEntry *entry)
{
    g_return_val_if_fail(entry, 0);
    return entry->chip ? 1 + (entry->others ? entry->others->len : 0) : 0;
}

MuxEntry mux_entry_get_view_for_nth_chip(const MuxEntry *entry, size_t index)
{
    MuxEntry single = *entry;
    single.others = NULL;
    if (index > 0) {
        const MuxDevice *device = entry->others->pdata[index - 1];
        mux_entry_set_device(&single, device, device->state);
    }
    return single;
}

MuxEntry mux_entry_get_view_for_address(const MuxEntry *entry, uint8_t address)
{
    for (size_t i = 1; i < mux_entry_count_chips(entry); i++) {
        const MuxEntry single = mux_entry_get_view_for_nth_chip(entry, i);
        if (mux_entry_chip_answers_at(&single, address))
            return single;
    }
    return mux_entry_get_view_for_nth_chip(entry, 0);
}

bool mux_entry_chip_answers_at(const MuxEntry *entry, uint8_t address)
{
    return entry->chip && mux_chip_answers_at(entry->chip, entry->address, address);
}

bool mux_entry_is_busy_memory_nack(const MuxEntry *entry)
{
    return entry->txn && entry->before &&
           mux_memory_is_busy_nack(entry->before, entry->address, entry->txn);
}

void mux_entry_set_device(MuxEntry *entry, const MuxDevice *device, const MuxState *before)
{
    g_return_if_fail(entry && device);
    entry->chip = device->chip;
    entry->address = device->path.address;
    entry->before = before;
    entry->via = device->path.via;
    entry->device = device->is_named ? device->name : NULL;
    entry->labels = g_hash_table_size(device->labels) ? device->labels : NULL;
}

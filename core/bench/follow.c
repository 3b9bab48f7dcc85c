#include "bench/follow.h"

#include "bench/track.h"

typedef struct {
    GPtrArray *devices;
    size_t n_given; /* the first so many are the caller's, which a row does not replace */
    MuxEntryFunc func;
    void *data;
} Following;

static GPtrArray *copy_devices(const GPtrArray *devices)
{
    GPtrArray *copies = mux_devices_new();
    for (size_t i = 0; devices && i < devices->len; i++)
        g_ptr_array_add(copies, mux_device_copy(devices->pdata[i]));
    return copies;
}

/* Makes the device as it was when the row was written. */
static void restore_device(const Following *following, const MuxEntry *entry)
{
    const MuxPath path = { entry->via,
                           entry->chip ? entry->address : entry->txn->messages[0].address };
    MuxDevice *device = mux_devices_find(following->devices, &path);
    if (device && !(entry->chip && g_str_equal(device->chip->id, entry->chip->id))) {
        unsigned index = 0;
        if (g_ptr_array_find(following->devices, device, &index) && index < following->n_given)
            return;
        g_ptr_array_remove_index(following->devices, index);
        device = NULL;
    }
    if (!entry->chip)
        return;
    if (!device) {
        device = mux_device_new(NULL, entry->chip, &path);
        g_ptr_array_add(following->devices, device);
    }
    if (entry->device && !g_str_equal(entry->device, device->name))
        mux_device_set_name(device, entry->device);
    if (entry->before) {
        mux_state_free(device->state);
        device->state = mux_state_convert(entry->before, device->chip);
    }
}

static void follow_row(const MuxEntry *entry, void *data)
{
    const Following *following = data;
    if (entry->txn && (entry->chip || !entry->txn->messages[0].headless))
        restore_device(following, entry);
    for (size_t i = 1; entry->txn && i < mux_entry_count_chips(entry); i++) {
        const MuxEntry single = mux_entry_for_chip(entry, i);
        restore_device(following, &single);
    }
    mux_track(following->devices, entry, NULL, following->func, following->data);
}

static GPtrArray *follow_file(const char *path, const MuxReadOptions *options,
                              const GPtrArray *devices, MuxSource start, MuxEntryFunc func,
                              void *data, GError **error)
{
    g_return_val_if_fail(path, NULL);
    Following following = { copy_devices(devices), devices ? devices->len : 0, func, data };
    g_autofree MuxNamedChip *chips = g_new(MuxNamedChip, following.n_given);
    for (size_t i = 0; i < following.n_given; i++) {
        MuxDevice *device = following.devices->pdata[i];
        mux_state_free(device->state);
        device->state = mux_state_new(device->chip, start);
        device->lost_state = false;
        chips[i] = (MuxNamedChip){ device->chip, device->path.address };
    }
    MuxReadOptions with_chips = options ? *options : (MuxReadOptions){ 0 };
    with_chips.chips = chips;
    with_chips.n_chips = following.n_given;
    mux_log_read(path, &with_chips, follow_row, &following, error);
    mux_devices_sort(following.devices);
    return following.devices;
}

GPtrArray *mux_follow_file(const char *path, const MuxReadOptions *options,
                           const GPtrArray *devices, MuxEntryFunc func, void *data, GError **error)
{
    return follow_file(path, options, devices, MUX_SOURCE_UNKNOWN, func, data, error);
}

GPtrArray *mux_follow_file_from_power_on(const char *path, const MuxReadOptions *options,
                                         const GPtrArray *devices, MuxEntryFunc func, void *data,
                                         GError **error)
{
    return follow_file(path, options, devices, MUX_SOURCE_POWER_ON, func, data, error);
}

GPtrArray *mux_follow_batch(const GPtrArray *batch, const MuxSegment *via, const GPtrArray *devices,
                            MuxEntryFunc func, void *data)
{
    g_return_val_if_fail(batch, NULL);
    GPtrArray *copies = copy_devices(devices);
    for (size_t i = 0; i < batch->len; i++) {
        g_autoptr(MuxTxn) txn = mux_txn_copy(batch->pdata[i]);
        /* A read that was never made must tell nothing, so it gets no bytes. */
        txn->outcome = MUX_OUTCOME_DONE;
        for (size_t m = 0; m < txn->n_messages; m++) {
            MuxMessage *message = &txn->messages[m];
            message->address_ack = MUX_ACK_YES;
            if (message->read)
                mux_message_resize(message, 0);
            memset(message->acks, MUX_ACK_YES, message->length);
        }
        const MuxEntry entry = { MUX_ENTRY_RAW, .txn = txn, .via = via ? *via : (MuxSegment){ 0 } };
        mux_track(copies, &entry, NULL, func, data);
    }
    return copies;
}

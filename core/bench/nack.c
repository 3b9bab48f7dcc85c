#include "bench/nack.h"

#include "bench/track.h"
#include "chip/explain.h"
#include "i2c/scan.h"

#define MOST_SUGGESTED 3

static void suggest_addresses(const GPtrArray *devices, const MuxDevice *device, GString *remedy)
{
    const MuxChip *chip = device->chip;
    if (chip->n_addresses > MOST_SUGGESTED) {
        g_string_append_printf(remedy, "The chip's address pins select one of %zu addresses.\n",
                               chip->n_addresses);
        return;
    }
    for (size_t i = 0; i < chip->n_addresses; i++) {
        const uint8_t address = chip->addresses[i];
        if (address == device->path.address)
            continue;
        g_string_append_printf(remedy, "%s its address is 0x%02x",
                               chip->n_addresses > 1 ? "If its ADR pin is at the other level,"
                                                     : "By its datasheet",
                               address);
        const MuxDevice *there = mux_track_find_reached_device(
            devices, &(MuxPath){ .via = device->path.via, .address = address });
        if (there && !g_str_equal(there->chip->id, chip->id))
            g_string_append_printf(remedy, ", but the %s has that address on this bus.\n",
                                   there->chip->name);
        else
            g_string_append_printf(remedy, " (%s@0x%02x).\n", chip->id, address);
    }
}

static void explain_address_nack(const GPtrArray *devices, const MuxDevice *device,
                                 const MuxMessage *message, GError **error)
{
    const unsigned address = message->address;
    const MuxChip *chip = device ? device->chip : NULL;
    g_autoptr(GString) remedy = g_string_new(NULL);
    if (chip && message->read && !chip->readable && !chip->n_status_registers && !chip->memory)
        g_string_append_printf(remedy, "The %s can be written, but not read.\n", chip->name);
    if (chip)
        suggest_addresses(devices, device, remedy);
    g_string_append_printf(remedy, "Addresses here are 7-bit: 0x%02x is %02Xh in 8-bit form",
                           address, address << 1);
    if (address >> 1 >= MUX_SCAN_FIRST && !(chip && mux_chip_has_address(chip, message->address)))
        g_string_append_printf(remedy, ", and an 8-bit %02Xh is 0x%02x", address, address >> 1);
    g_autofree char *name =
        device ? mux_device_describe(device) : g_strdup_printf("0x%02x", address);
    mux_fail(error, MUX_ERROR_SILENT,
             "No answer from %s%s (address NACK)\n"
             "%s.\n"
             "Check the board's power, the pull-ups and the D1-D2 link. A scan shows which "
             "addresses answer.",
             device ? "the " : "", name, remedy->str);
}

/* Message `m` got a NACK on its address. Returns whether that address was acknowledged earlier in
 * the transaction. */
static bool was_address_acked_earlier_in_txn(const MuxTxn *txn, size_t m)
{
    for (size_t i = 0; i < m; i++)
        if (txn->messages[i].address == txn->messages[m].address &&
            txn->messages[i].address_ack == MUX_ACK_YES)
            return true;
    return false;
}

static void explain_data_nack(const MuxDevice *device, const MuxTxn *txn, size_t m, size_t offset,
                              GError **error)
{
    const MuxMessage *message = &txn->messages[m];
    g_autofree char *name = device ? mux_device_describe(device)
                                   : g_strdup_printf("device at 0x%02x", message->address);
    g_autofree char *byte = mux_explain_name_byte(device ? device->state : NULL, txn, m, offset);
    mux_fail(error, MUX_ERROR_REFUSED,
             "The %s refused %s (NACK): 0x%02x\n"
             "Check that the right chip is at that address. Check its supply and the pull-ups. "
             "Then try again.",
             name, byte, message->data[offset]);
}

void mux_nack_explain(const MuxTxn *txn, const MuxSegment *via, const GPtrArray *devices,
                      GError **error)
{
    for (size_t m = 0; m < txn->n_messages; m++) {
        const MuxMessage *message = &txn->messages[m];
        const MuxDevice *device = mux_track_find_reached_device(
            devices, &(MuxPath){ .via = *via, .address = message->address });
        const uint8_t *refused = memchr(message->acks, MUX_ACK_NO, message->length);
        if (message->address_ack == MUX_ACK_NO && message->read &&
            was_address_acked_earlier_in_txn(txn, m)) {
            mux_fail(error, MUX_ERROR_SILENT,
                     "The device at 0x%02x answered, but then refused to be read (address NACK)\n"
                     "Check which chip is at that address. Some chips can only be written.",
                     message->address);
            return;
        }
        if (message->address_ack == MUX_ACK_NO) {
            explain_address_nack(devices, device, message, error);
            return;
        }
        if (refused && !message->read) {
            explain_data_nack(device, txn, m, (size_t)(refused - message->acks), error);
            return;
        }
    }
    mux_fail(error, MUX_ERROR_REFUSED,
             "The transaction to 0x%02x was not acknowledged (NACK), and this adapter cannot tell "
             "at which byte\n"
             "Check the address (7-bit here; many datasheets print the 8-bit form), the ADR pin "
             "and the board's power. A scan shows which addresses answer.",
             txn->messages[0].address);
}

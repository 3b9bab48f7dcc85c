/* A refused transaction in words: which address or byte, and what to try. */
#include "bench/bench-private.h"

#include "chip/observe.h"

bool mux_bench_answers_reads(const MuxChip *chip)
{
    return chip->readable || chip->status_mode != MUX_STATUS_NONE;
}

static void suggest_address(const MuxBench *bench, const MuxChip *chip, uint8_t address,
                            GString *remedy)
{
    g_string_append_printf(remedy, "%s it is at 0x%02x",
                           chip->n_addresses > 1 ? "With its ADR pin strapped otherwise"
                                                 : "By its datasheet",
                           address);
    const MuxChip *there = mux_bench_get_chip_at(bench, address);
    if (there && !g_str_equal(there->id, chip->id))
        g_string_append_printf(remedy, ", but that is the %s's here.\n", there->name);
    else
        g_string_append_printf(remedy, " (%s@0x%02x).\n", chip->id, address);
}

static void explain_silence(const MuxBench *bench, const MuxMessage *message, GError **error)
{
    const unsigned address = message->address;
    const MuxDevice *device = mux_bench_find(bench, message->address);
    const MuxChip *chip = device ? device->chip : NULL;
    g_autoptr(GString) remedy = g_string_new(NULL);

    if (chip && message->read && !mux_bench_answers_reads(chip))
        g_string_append_printf(remedy, "The %s can only be written.\n", chip->name);
    for (size_t i = 0; chip && i < chip->n_addresses; i++)
        if (chip->addresses[i] != address)
            suggest_address(bench, chip, chip->addresses[i], remedy);
    g_string_append_printf(remedy, "Addresses here are 7-bit: 0x%02x is %02Xh in 8-bit form",
                           address, address << 1);
    if (address >> 1 >= MUX_SCAN_FIRST && !(chip && mux_chip_has_address(chip, message->address)))
        g_string_append_printf(remedy, ", and an 8-bit %02Xh is 0x%02x", address, address >> 1);
    mux_fail(error, MUX_ERROR_SILENT,
             "No answer from %s%s%s0x%02x (address NACK)\n%s.\nCheck the board's power, the "
             "pull-ups and the D1-D2 link; a scan shows who answers.",
             chip ? "the " : "", chip ? chip->name : "", chip ? " at " : "", address, remedy->str);
}

/* Whether the address that message `m` found silent had answered earlier in the transaction. */
static bool answered_before(const MuxTxn *txn, size_t m)
{
    for (size_t i = 0; i < m; i++)
        if (txn->messages[i].address == txn->messages[m].address &&
            txn->messages[i].address_ack == MUX_ACK_YES)
            return true;
    return false;
}

static void explain_refusal(const MuxBench *bench, const MuxMessage *message, size_t offset,
                            GError **error)
{
    const MuxDevice *device = mux_bench_find(bench, message->address);
    g_autoptr(GString) text = g_string_new(NULL);
    if (device)
        g_string_printf(text, "The %s at 0x%02x", device->chip->name, message->address);
    else
        g_string_printf(text, "The device at 0x%02x", message->address);
    g_string_append_printf(text, " refused byte %zu of %zu (NACK): 0x%02x", offset + 1,
                           message->length, message->data[offset]);
    if (device) {
        const MuxAccess access = mux_observe_locate(device->chip, false, message->data[0], offset);
        g_autofree char *name = access.kind == MUX_ACCESS_WRITE
                                    ? mux_chip_name_register(device->chip, access.index)
                                    : NULL;
        if (name)
            g_string_append_printf(text, ", for %s", name);
    }
    mux_fail(error, MUX_ERROR_REFUSED,
             "%s\nCheck that this is the chip at that address, and its supply and pull-ups; then "
             "send it again.",
             text->str);
}

void mux_bench_explain_failure(const MuxBench *bench, const MuxTxn *txn, GError **error)
{
    for (size_t m = 0; m < txn->n_messages; m++) {
        const MuxMessage *message = &txn->messages[m];
        const uint8_t *refused = memchr(message->acks, MUX_ACK_NO, message->length);
        if (message->address_ack == MUX_ACK_NO && message->read && answered_before(txn, m)) {
            mux_fail(error, MUX_ERROR_SILENT,
                     "The device at 0x%02x answered, but then refused to be read (address NACK)\n"
                     "Check that it is the chip that you think: some can only be written.",
                     message->address);
            return;
        }
        if (message->address_ack == MUX_ACK_NO) {
            explain_silence(bench, message, error);
            return;
        }
        if (refused && !message->read) {
            explain_refusal(bench, message, (size_t)(refused - message->acks), error);
            return;
        }
    }
    mux_fail(error, MUX_ERROR_REFUSED,
             "The transaction to 0x%02x was not acknowledged (NACK), and this adapter cannot tell "
             "at which byte\nCheck the address (7-bit here; datasheets print twice that), the ADR "
             "pin and the board's power; a scan shows who answers.",
             txn->messages[0].address);
}

#include "i2c/txn.h"

MuxTxn *mux_txn_new(void)
{
    return g_new0(MuxTxn, 1);
}

void mux_txn_free(MuxTxn *txn)
{
    if (!txn)
        return;
    for (size_t i = 0; i < txn->n_messages; i++)
        g_free(txn->messages[i].data);
    g_free(txn->messages);
    g_free(txn);
}

uint8_t mux_message_get_address_byte(const MuxMessage *message)
{
    g_return_val_if_fail(message, 0);
    return (uint8_t)(message->address << 1 | message->read);
}

void mux_message_resize(MuxMessage *message, size_t length)
{
    g_free(message->data);
    /* Allocate the bytes and their acknowledges in one block of memory. */
    message->data = g_malloc0(2 * length + 1);
    message->acks = message->data + length;
    message->length = length;
}

MuxMessage *mux_txn_add(MuxTxn *txn, uint8_t address, bool read, const uint8_t *data, size_t length)
{
    txn->messages = g_renew(MuxMessage, txn->messages, txn->n_messages + 1);
    MuxMessage *message = &txn->messages[txn->n_messages++];
    *message = (MuxMessage){ .address = address, .read = read };
    mux_message_resize(message, length);
    if (data)
        memcpy(message->data, data, length);
    return message;
}

MuxTxn *mux_txn_copy(const MuxTxn *txn)
{
    MuxTxn *copy = g_memdup2(txn, sizeof *txn);
    copy->n_messages = 0;
    copy->messages = NULL;
    for (size_t i = 0; i < txn->n_messages; i++) {
        const MuxMessage *from = &txn->messages[i];
        MuxMessage *to = mux_txn_add(copy, from->address, from->read, from->data, from->length);
        memcpy(to->acks, from->acks, from->length);
        to->address_ack = from->address_ack;
        to->headless = from->headless;
        to->cut_bits = from->cut_bits;
    }
    return copy;
}

MuxTxn *mux_txn_copy_without_results(const MuxTxn *txn)
{
    MuxTxn *copy = mux_txn_new();
    for (size_t i = 0; i < txn->n_messages; i++) {
        const MuxMessage *from = &txn->messages[i];
        if (!from->headless)
            mux_txn_add(copy, from->address, from->read, from->read ? NULL : from->data,
                        from->length);
    }
    return copy;
}

bool mux_txn_has_doubtful_address(const MuxTxn *txn)
{
    if (txn->outcome != MUX_OUTCOME_DOUBTFUL)
        return false;
    for (size_t i = 0; i < txn->n_messages; i++) {
        const MuxMessage *message = &txn->messages[i];
        /* A spike on SDA can end a transaction with an empty message, which has no address. */
        const bool is_empty = i > 0 && message->headless && !message->cut_bits;
        if (message->address_ack == MUX_ACK_UNKNOWN && !is_empty)
            return true;
    }
    return false;
}

void mux_txn_set_outcome_from_acks(MuxTxn *txn)
{
    txn->outcome = MUX_OUTCOME_DONE;
    for (size_t i = 0; i < txn->n_messages; i++) {
        const MuxMessage *message = &txn->messages[i];
        if (message->address_ack == MUX_ACK_NO ||
            (!message->read && memchr(message->acks, MUX_ACK_NO, message->length)))
            txn->outcome = MUX_OUTCOME_NACK;
    }
}

/* Formats the byte without printf, for speed: a long capture has millions of bytes. */
static void append_hex(GString *out, const char *prefix, uint8_t byte)
{
    static const char digits[] = "0123456789abcdef";
    for (; *prefix; prefix++)
        g_string_append_c(out, *prefix);
    g_string_append_c(out, digits[byte >> 4]);
    g_string_append_c(out, digits[byte & 0xf]);
}

void mux_txn_print(const MuxTxn *txn, GString *out)
{
    const MuxMessage *previous = NULL;
    for (size_t i = 0; i < txn->n_messages; i++) {
        const MuxMessage *message = &txn->messages[i];
        if (message->headless)
            continue;
        g_string_append_printf(out, "%s%c%zu", previous ? " " : "", message->read ? 'r' : 'w',
                               message->length);
        if (!previous || previous->address != message->address)
            append_hex(out, "@0x", message->address);
        if (!message->read) {
            for (size_t k = 0; k < message->length; k++)
                append_hex(out, " 0x", message->data[k]);
        }
        previous = message;
    }
}

static void append_ack(GString *out, MuxAck ack)
{
    g_string_append_c(out, ' ');
    g_string_append_c(out, ack == MUX_ACK_YES ? 'A' : ack == MUX_ACK_NO ? 'N' : '-');
}

void mux_txn_print_wire(const MuxTxn *txn, GString *out)
{
    for (size_t i = 0; i < txn->n_messages; i++) {
        const MuxMessage *message = &txn->messages[i];
        g_string_append(out, i ? " Sr" : "S");
        if (!message->headless) {
            append_hex(out, " ", message->address);
            g_string_append(out, message->read ? " R" : " W");
            append_ack(out, message->address_ack);
        }
        for (size_t k = 0; k < message->length; k++) {
            append_hex(out, " ", message->data[k]);
            append_ack(out, message->acks[k]);
        }
        if (txn->unstopped && i + 1 == txn->n_messages) {
            /* The recording ended before the acknowledge of the last byte, so remove its mark from
             * the text. */
            if (out->str[out->len - 1] == '-')
                g_string_truncate(out, out->len - 2);
        } else if (message->headless || message->cut_bits) {
            g_string_append_printf(out, " ?%u", message->cut_bits);
        }
    }
    if (!txn->unstopped && !txn->stop_unknown && txn->outcome != MUX_OUTCOME_FAULT)
        g_string_append(out, " P");
}

static void free_txn(gpointer txn)
{
    mux_txn_free(txn);
}

void mux_txn_print_wire_with_doubtful_mark(const MuxTxn *txn, GString *out)
{
    mux_txn_print_wire(txn, out);
    if (txn->outcome == MUX_OUTCOME_DOUBTFUL)
        g_string_append(out, "  " MUX_WIRE_DOUBTFUL);
}

GPtrArray *mux_batch_new(void)
{
    return g_ptr_array_new_with_free_func(free_txn);
}

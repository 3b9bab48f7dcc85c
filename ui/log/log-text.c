#include "log/log-text.h"

#define DIM(text) "<span alpha='55%'>" text "</span>"

/* Appends the mark for one acknowledge. Returns true if it appended "NACK" for a target. */
static bool append_ack(GString *out, MuxAck ack, const GdkRGBA *refusal)
{
    if (ack == MUX_ACK_UNKNOWN)
        g_string_append(out, DIM("?"));
    else if (ack == MUX_ACK_NO && !refusal)
        g_string_append(out, DIM(" N"));
    else if (ack == MUX_ACK_NO)
        g_string_append_printf(out, " <span weight='bold' color='#%02x%02x%02x'>NACK</span>",
                               (unsigned)(refusal->red * 255), (unsigned)(refusal->green * 255),
                               (unsigned)(refusal->blue * 255));
    return ack == MUX_ACK_NO && refusal;
}

static GString *append_stop(GString *out, const MuxTxn *txn)
{
    if (txn->stop_unknown || txn->outcome == MUX_OUTCOME_FAULT)
        return g_string_append(out, DIM(" P?"));
    return g_string_append(out, txn->unstopped ? "" : DIM(" P"));
}

GString *mux_log_append_bytes(GString *out, const MuxTxn *txn, size_t max_bytes, const GdkRGBA *red)
{
    g_return_val_if_fail(out, NULL);
    size_t count = 0;
    for (size_t i = 0; i < txn->n_messages; i++) {
        const MuxMessage *message = &txn->messages[i];
        if (count++ >= max_bytes)
            return g_string_append(out, " …");
        g_string_append(out, i ? DIM(" Sr") : DIM("S"));
        if (!message->headless) {
            g_string_append_printf(out, " %02x %c", message->address, message->read ? 'R' : 'W');
            if (append_ack(out, message->address_ack, red))
                red = NULL;
        }
        for (size_t k = 0; k < message->length; k++) {
            if (count++ >= max_bytes)
                return g_string_append(out, " …");
            g_string_append_printf(out, " %02x", message->data[k]);
            if (append_ack(out, message->acks[k], message->read ? NULL : red))
                red = NULL;
        }
        if (message->headless || message->cut_bits)
            g_string_append_printf(out, " (%u of 8 bits)", message->cut_bits);
    }
    return append_stop(out, txn);
}

GString *mux_log_append_count(GString *out, uint64_t count, const char *noun)
{
    g_return_val_if_fail(out, NULL);
    const size_t start = out->len;
    g_string_append_printf(out, "%" G_GUINT64_FORMAT, count);
    for (size_t at = out->len; at > start + 3; at -= 3)
        g_string_insert_c(out, (gssize)at - 3, ',');
    if (noun)
        g_string_append_printf(out, " %s%s", noun, count == 1 ? "" : "s");
    return out;
}

char *mux_log_shorten(const char *text, long chars)
{
    g_autofree char *valid = g_utf8_make_valid(text ? text : "", -1);
    if (g_utf8_strlen(valid, -1) <= chars)
        return g_steal_pointer(&valid);
    *g_utf8_offset_to_pointer(valid, chars) = '\0';
    return g_strconcat(valid, "…", NULL);
}

#include "formats/input/collector.h"

void mux_collector_init(MuxCollector *collector)
{
    *collector = (MuxCollector){ .messages = g_array_new(FALSE, FALSE, sizeof(MuxMessage)),
                                 .bytes = g_byte_array_sized_new(64),
                                 .acks = g_byte_array_sized_new(64) };
}

void mux_collector_clear(MuxCollector *collector)
{
    g_array_unref(collector->messages);
    g_byte_array_unref(collector->bytes);
    g_byte_array_unref(collector->acks);
}

void mux_collector_reset(MuxCollector *collector)
{
    g_array_set_size(collector->messages, 0);
    g_byte_array_set_size(collector->bytes, 0);
    g_byte_array_set_size(collector->acks, 0);
}

void mux_collector_add_message(MuxCollector *collector, MuxMessage message)
{
    g_array_append_val(collector->messages, message);
}

MuxMessage *mux_collector_get_last(const MuxCollector *collector)
{
    const GArray *messages = collector->messages;
    return messages->len ? &g_array_index(messages, MuxMessage, messages->len - 1) : NULL;
}

void mux_collector_add_byte(MuxCollector *collector, uint8_t byte, MuxAck ack)
{
    MuxMessage *last = mux_collector_get_last(collector);
    g_return_if_fail(last);
    const uint8_t packed_ack = (uint8_t)ack;
    g_byte_array_append(collector->bytes, &byte, 1);
    g_byte_array_append(collector->acks, &packed_ack, 1);
    last->length++;
}

void mux_collector_finish(const MuxCollector *collector, MuxTxn *txn)
{
    txn->n_messages = collector->messages->len;
    txn->messages = &g_array_index(collector->messages, MuxMessage, 0);
    for (size_t i = 0, offset = 0; i < txn->n_messages; offset += txn->messages[i++].length) {
        txn->messages[i].data = collector->bytes->data + offset;
        txn->messages[i].acks = collector->acks->data + offset;
    }
    mux_derive_outcome(txn);
}

void mux_derive_outcome(MuxTxn *txn)
{
    mux_txn_set_outcome_from_acks(txn);
    for (size_t i = 0; i < txn->n_messages; i++)
        if (txn->unstopped || txn->messages[i].headless || txn->messages[i].cut_bits)
            txn->outcome = MUX_OUTCOME_CUT;
}

#include "json.h"

#include "base/error.h"

#include <stdio.h>

void mux_json_print(const GString *json)
{
    puts(json->str);
}

void mux_json_close_and_print(GString *json)
{
    mux_json_close(json, '}');
    mux_json_print(json);
}

static void add_ack(GString *json, const char *key, MuxAck ack)
{
    if (ack == MUX_ACK_UNKNOWN)
        mux_json_add_null(json, key);
    else
        mux_json_add_flag(json, key, ack == MUX_ACK_YES);
}

static void add_message(GString *json, const MuxMessage *message, bool ran)
{
    mux_json_open(json, NULL, '{');
    mux_json_add_int(json, "address", message->address);
    mux_json_add_flag(json, "read", message->read);
    mux_json_add_int(json, "length", (int64_t)message->length);
    mux_json_add_bytes(json, "data", message->data, ran || !message->read ? message->length : 0);
    if (ran) {
        add_ack(json, "address_ack", message->address_ack);
        mux_json_open(json, "acks", '[');
        for (size_t i = 0; i < message->length; i++)
            add_ack(json, NULL, message->acks[i]);
        mux_json_close(json, ']');
    }
    mux_json_close(json, '}');
}

void mux_json_begin_txn(GString *json, const char *key, const MuxTxn *txn)
{
    static const char *const outcomes[] = {
        [MUX_OUTCOME_PENDING] = "pending", [MUX_OUTCOME_DONE] = "done",
        [MUX_OUTCOME_NACK] = "nack",       [MUX_OUTCOME_FAULT] = "fault",
        [MUX_OUTCOME_CUT] = "cut",         [MUX_OUTCOME_DOUBTFUL] = "doubtful",
    };
    const bool ran = txn->outcome != MUX_OUTCOME_PENDING;
    g_autoptr(GString) text = g_string_new(NULL);
    mux_txn_print(txn, text);
    mux_json_open(json, key, '{');
    mux_json_add_text(json, "text", text->str);
    mux_json_add_int(json, "wait_us", txn->wait_us);
    mux_json_add_text(json, "outcome", outcomes[txn->outcome]);
    if (ran) {
        mux_txn_print_wire(txn, g_string_truncate(text, 0));
        mux_json_add_text(json, "wire", text->str);
        if (txn->time_unknown)
            mux_json_add_null(json, "time_ns");
        else
            mux_json_add_int(json, "time_ns", txn->time_ns);
    }
    mux_json_open(json, "messages", '[');
    for (size_t i = 0; i < txn->n_messages; i++)
        if (!txn->messages[i].headless)
            add_message(json, &txn->messages[i], ran);
    mux_json_close(json, ']');
}

void mux_json_add_txn(GString *json, const char *key, const MuxTxn *txn)
{
    mux_json_begin_txn(json, key, txn);
    mux_json_close(json, '}');
}

void mux_json_add_error(GString *json, const char *key, const GError *error)
{
    g_auto(GStrv) parts = g_strsplit(error->message, "\n", 2);
    mux_json_open(json, key, '{');
    mux_json_add_text(json, "code", mux_error_get_name(error));
    mux_json_add_text(json, "cause", parts[0]);
    mux_json_add_text(json, "remedy", parts[0] ? parts[1] : NULL);
    mux_json_close(json, '}');
}

#include "writes.h"

#include <stdio.h>

static void print_writes(const GPtrArray *batch, const char *prefix)
{
    for (size_t i = 0; i < batch->len; i++) {
        const MuxTxn *txn = batch->pdata[i];
        if (txn->wait_us && !*prefix)
            printf("sleep %g\n", txn->wait_us / 1e6);
        g_autoptr(GString) line = g_string_new(prefix);
        mux_txn_print(txn, line);
        puts(line->str);
    }
}

void mux_writes_show(JsonBuilder *builder, const GPtrArray *batch, bool sent)
{
    if (!builder) {
        print_writes(batch, sent ? "# sent " : "");
        if (!batch->len)
            mux_cli_say("nothing to write: the chip reads as asked already");
        return;
    }
    mux_json_add_bool(builder, "sent", sent);
    mux_json_begin_array(builder, "writes");
    for (size_t i = 0; i < batch->len; i++)
        mux_json_add_txn(builder, batch->pdata[i]);
    json_builder_end_array(builder);
}

static void keep_write(const MuxEntry *entry, void *writes)
{
    const MuxTxn *txn = entry->txn;
    if (txn && txn->n_messages == 1 && !txn->messages[0].read && txn->messages[0].length)
        g_ptr_array_add(writes, mux_txn_copy(txn));
}

GPtrArray *mux_writes_make(MuxCli *cli, const MuxChange *changes, size_t count, bool dry_run,
                           GError **error)
{
    if (dry_run)
        return mux_bench_plan(cli->bench, changes, count, error);
    g_autoptr(GPtrArray) writes = mux_batch_new();
    cli->on_entry = keep_write;
    cli->on_entry_data = writes;
    const bool done = mux_bench_apply(cli->bench, changes, count, error);
    cli->on_entry = NULL;
    return done ? g_steal_pointer(&writes) : NULL;
}

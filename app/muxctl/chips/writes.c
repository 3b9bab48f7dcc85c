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

void mux_writes_show(GString *json, const GPtrArray *batch, bool sent)
{
    if (!json) {
        print_writes(batch, sent ? "# sent " : "");
        if (!batch->len)
            mux_cli_print_message("nothing to write: the chip already has these values");
        return;
    }
    mux_json_add_flag(json, "sent", sent);
    mux_json_open(json, "writes", '[');
    for (size_t i = 0; i < batch->len; i++)
        mux_json_add_txn(json, NULL, batch->pdata[i]);
    mux_json_close(json, ']');
}

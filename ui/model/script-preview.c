#include "model/script-preview.h"

#include "bench/bench.h"
#include "log/format.h"

static void free_row_members(void *data)
{
    const MuxScriptRow *row = data;
    g_free(row->bytes);
    g_free(row->meaning);
}

static bool ends_with_read(const MuxTxn *txn, uint8_t address)
{
    for (size_t m = txn->n_messages; m-- > 0;)
        if (txn->messages[m].address == address)
            return txn->messages[m].read;
    return false;
}

/* Appends what the transaction would do to the entry's chip. Returns whether that is prohibited. */
static bool append_effect_and_test_prohibited(const MuxEntry *entry, const char *name,
                                              GString *meaning)
{
    g_string_append_printf(meaning, "%s%s: ", meaning->len ? " · " : "", name);
    const gsize length = meaning->len;
    const bool is_prohibited =
        mux_explain_txn(entry->before, entry->address, entry->txn, entry->labels, meaning) &
        MUX_EXPLAIN_PROHIBITED;
    if (ends_with_read(entry->txn, entry->address) && !is_prohibited)
        g_string_append(g_string_truncate(meaning, length), "a read");
    return is_prohibited;
}

static void add_row(const MuxEntry *entry, void *rows)
{
    GString *meaning = g_string_new(NULL);
    bool is_prohibited = false;
    for (size_t i = 0; i < mux_entry_count_chips(entry); i++) {
        const MuxEntry single = mux_entry_get_view_for_nth_chip(entry, i);
        g_autofree char *name = entry->others
                                    ? mux_format_chip_at_path(&single)
                                    : g_strdup(single.device ? single.device : single.chip->name);
        is_prohibited |= append_effect_and_test_prohibited(&single, name, meaning);
    }
    const MuxScriptRow row = { .meaning = g_string_free(meaning, FALSE),
                               .is_prohibited = is_prohibited };
    g_array_append_val(rows, row);
}

GArray *mux_batch_preview(const GPtrArray *batch, const MuxSegment *via, const GPtrArray *devices)
{
    g_return_val_if_fail(batch && devices, NULL);
    GArray *rows = g_array_new(FALSE, FALSE, sizeof(MuxScriptRow));
    g_array_set_clear_func(rows, free_row_members);
    g_ptr_array_unref(mux_predict_states_after_batch(batch, via, devices, add_row, rows));
    for (guint i = 0; i < MIN(rows->len, batch->len); i++) {
        GString *bytes = g_string_new(NULL);
        mux_txn_print(batch->pdata[i], bytes);
        g_array_index(rows, MuxScriptRow, i).bytes = g_string_free(bytes, FALSE);
    }
    return rows;
}

GArray *mux_script_preview(const MuxScript *script, const MuxSegment *via, const GPtrArray *devices)
{
    g_return_val_if_fail(script && devices, NULL);
    GArray *rows = mux_batch_preview(script->batch, via, devices);
    for (guint i = 0; i < MIN(rows->len, script->batch->len); i++)
        g_array_index(rows, MuxScriptRow, i).line =
            g_array_index(script->steps, MuxScriptStep, i).line;
    return rows;
}

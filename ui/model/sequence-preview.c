#include "model/sequence-preview.h"

#include "model/script-preview.h"

static void free_row_members(void *data)
{
    const MuxSequenceRow *row = data;
    g_free(row->wire);
    g_free(row->meaning);
}

/* Adds a row, which takes ownership of the texts `wire` and `meaning`. */
static void add_row(GArray *rows, size_t step, char *wire, char *meaning)
{
    MuxSequenceRow row = { .step = step };
    row.wire = wire;
    row.meaning = meaning;
    g_array_append_val(rows, row);
}

static char *format_pause(const char *words, uint32_t wait_us)
{
    if (wait_us >= G_USEC_PER_SEC)
        return g_strdup_printf("%s %g s", words, (double)wait_us / G_USEC_PER_SEC);
    return g_strdup_printf("%s %g ms", words, wait_us / 1000.0);
}

static char *explain_pin(const MuxBoard *board, const MuxOperation *operation)
{
    for (guint i = 0; i < board->pins->len; i++) {
        const MuxBoardPin *pin = board->pins->pdata[i];
        if (pin->expander || pin->adapter_pin != operation->adapter_pin)
            continue;
        const bool is_on = mux_pin_get_drive(pin, true) == operation->drive;
        return g_strdup_printf("%s=%s", pin->name, is_on ? "on" : "off");
    }
    return g_strdup("");
}

/* Returns a MuxScriptRow for each write. All writes are decoded together, because a write's meaning
 * can depend on the page or the channel that an earlier write selected. */
static GArray *explain_writes(const GPtrArray *operations, const GPtrArray *devices)
{
    g_autoptr(GPtrArray) batch = g_ptr_array_new();
    for (guint i = 0; i < operations->len; i++) {
        const MuxOperation *operation = operations->pdata[i];
        if (operation->kind == MUX_OPERATION_WRITE)
            g_ptr_array_add(batch, operation->txn);
    }
    return mux_batch_preview(batch, NULL, devices);
}

GArray *mux_sequence_preview(const GPtrArray *operations, const MuxBoard *board,
                             const GPtrArray *devices)
{
    g_return_val_if_fail(operations && board && devices, NULL);
    GArray *rows = g_array_new(FALSE, FALSE, sizeof(MuxSequenceRow));
    g_array_set_clear_func(rows, free_row_members);
    g_autoptr(GArray) writes = explain_writes(operations, devices);
    guint n_writes = 0;
    for (guint i = 0; i < operations->len; i++) {
        const MuxOperation *operation = operations->pdata[i];
        const size_t step = operation->step;
        if (operation->kind == MUX_OPERATION_PIN) {
            add_row(rows, step,
                    g_strdup_printf("pin %s %s", mux_adapter_pin_name(operation->adapter_pin),
                                    mux_drive_name(operation->drive)),
                    explain_pin(board, operation));
        } else if (operation->kind == MUX_OPERATION_WAIT) {
            add_row(rows, step, format_pause("wait", operation->wait_us), g_strdup(""));
        } else if (operation->kind == MUX_OPERATION_UNTIL) {
            add_row(rows, step, format_pause("read for up to", operation->wait_us), g_strdup(""));
        } else if (n_writes < writes->len) {
            const MuxScriptRow *write = &g_array_index(writes, MuxScriptRow, n_writes++);
            if (operation->txn->wait_us)
                add_row(rows, step, format_pause("wait", operation->txn->wait_us), g_strdup(""));
            add_row(rows, step, g_strdup(write->bytes), g_strdup(write->meaning));
        }
    }
    return rows;
}

#include "formats/reader.h"
#include "formats/writer.h"
#include "log/format.h"
#include "suite.h"

#include <inttypes.h>
#include <unistd.h>

static const char *const notes[] = {
    "=SUM(A1)", "+1",      "-6 dB",      "@home",       "'quoted'", "a,b;c\td",   "\"",
    " edges ",  "end '",   "two\nlines", "3 March 1e5", "Mar 3",    "true",       "007",
    "'",        "µs → 音", "...",        "plain",       "\n",       "say \"hi\"",
};

/* Everything that an entry holds, a line for each. */
static void describe(const MuxEntry *entry, void *data)
{
    g_autofree char *note = g_strescape(entry->note ? entry->note : "", NULL);
    GString *out = g_string_new(NULL);
    g_string_printf(out, "%d %" PRId64 " <%s>", entry->kind, entry->time_ns, note);
    const MuxTxn *txn = entry->txn;
    if (txn)
        g_string_append_printf(out, " %d %d %d %" PRIu32 " %" PRId64 " %" PRId64, txn->outcome,
                               txn->unstopped, txn->gated, txn->wait_us, txn->time_ns,
                               txn->duration_ns);
    if (txn) {
        g_autofree char *path = mux_path_format(&(MuxPath){ entry->via });
        g_string_append_printf(out, " %d %d %s <%s> ", txn->stop_unknown, txn->time_unknown, path,
                               entry->device ? entry->device : "");
        mux_format_bytes(txn, out);
    }
    g_string_append_printf(out, " %" PRIu32 " <%s> <%s>", entry->group,
                           entry->title ? entry->title : "", entry->author ? entry->author : "");
    g_ptr_array_add(data, g_string_free(out, FALSE));
}

static MuxTxn *make_txn(GRand *random, int64_t time_ns)
{
    MuxTxn *txn = mux_txn_new();
    const MuxOutcome outcome = g_rand_int_range(random, MUX_OUTCOME_DONE, MUX_OUTCOME_CUT + 1);
    const bool cut = outcome == MUX_OUTCOME_CUT;
    for (int m = g_rand_int_range(random, 1, 4); m > 0; m--) {
        const bool headless = cut && g_rand_int(random) % 4 == 0;
        MuxMessage *message = mux_txn_add(txn, g_rand_int(random) & 0x7f, g_rand_boolean(random),
                                          NULL, headless ? 0 : g_rand_int(random) % 5);
        const uint32_t n_acks = outcome == MUX_OUTCOME_DONE ? MUX_ACK_NO : MUX_ACK_NO + 1;
        message->headless = headless;
        message->cut_bits = cut ? g_rand_int(random) % 8 : 0;
        message->address_ack = g_rand_int(random) % n_acks;
        for (size_t i = 0; i < message->length; i++) {
            message->data[i] = (uint8_t)g_rand_int(random);
            message->acks[i] = (uint8_t)(g_rand_int(random) % n_acks);
        }
    }
    txn->outcome = outcome;
    txn->unstopped = cut && g_rand_boolean(random);
    txn->gated = g_rand_boolean(random);
    txn->wait_us = g_rand_boolean(random) ? g_rand_int(random) : 0;
    txn->time_ns = time_ns;
    txn->duration_ns = g_rand_boolean(random) ? g_rand_int(random) : 0;
    return txn;
}

/* Who sent it and where to, and what a recording may not know. */
static void add_origin(MuxEntry *entry, MuxTxn *txn, size_t number)
{
    static const MuxSegment nested = { 2, { { 0x70, "ch2" }, { 0x74, "ch0" } } };
    entry->via = nested;
    entry->via.depth = (uint8_t)(number % 3);
    for (size_t i = 0; i < nested.depth; i++)
        entry->via.hops[i].channel = g_intern_string(nested.hops[i].channel);
    entry->device = number % 2 ? "left" : NULL;
    entry->group = (uint32_t)(number / 4);
    entry->title = number % 5 ? NULL : "-6 dB, all";
    entry->author = number % 7 ? "sweep.py" : NULL;
    txn->stop_unknown = number % 4 == 3 && txn->outcome <= MUX_OUTCOME_NACK;
    txn->time_unknown = number % 11 == 10;
    if (number % 11 >= 9)
        entry->time_ns = txn->time_ns = txn->time_unknown ? 0 : -(int64_t)number * 999999;
}

/* Returns what it recorded, as `describe` puts it. */
static GPtrArray *record_random(const char *path, size_t count)
{
    GPtrArray *written = g_ptr_array_new_with_free_func(g_free);
    g_autoptr(GRand) random = g_rand_new_with_seed(6);
    g_autoptr(MuxLogWriter) writer = mux_log_writer_open(path, MUX_LOG_RECORD, true, NULL);
    for (size_t i = 0; i < count; i++) {
        MuxEntry entry = { .kind = g_rand_int_range(random, 0, MUX_ENTRY_GAP + 1) };
        entry.time_ns = (int64_t)g_rand_int(random) * (g_rand_boolean(random) ? 999999937 : 1);
        g_autoptr(MuxTxn) txn = make_txn(random, entry.time_ns);
        entry.txn = entry.kind < MUX_ENTRY_MARKER ? txn : NULL;
        entry.note = i % 3 ? notes[g_rand_int(random) % G_N_ELEMENTS(notes)] : NULL;
        add_origin(&entry, txn, i);
        CU_ASSERT(mux_log_writer_add(writer, &entry, NULL));
        describe(&entry, written);
    }
    return written;
}

static size_t check_reads_a_start_of(const char *path, const GPtrArray *written)
{
    g_autoptr(GPtrArray) read = g_ptr_array_new_with_free_func(g_free);
    g_autoptr(GError) error = NULL;
    mux_log_read(path, NULL, describe, read, &error);
    ASSERT_TEXT(error ? error->message : "", "");
    for (size_t i = 0; i < MIN(read->len, written->len); i++)
        ASSERT_TEXT(read->pdata[i], written->pdata[i]);
    return read->len;
}

static void csv_loses_nothing(void)
{
    g_autofree char *path = suite_path("all.csv");
    g_autoptr(GPtrArray) written = record_random(path, 2000);
    CU_ASSERT_EQUAL(check_reads_a_start_of(path, written), written->len);
}

static void a_recording_opens_wherever_it_stops(void)
{
    g_autofree char *path = suite_path("torn.csv");
    g_autoptr(GPtrArray) written = record_random(path, 20);
    g_autofree char *text = NULL;
    gsize size = 0;
    CU_ASSERT_FATAL(g_file_get_contents(path, &text, &size, NULL));
    size_t previous = written->len;
    for (; size > strcspn(text, "\n"); size--) {
        CU_ASSERT_EQUAL(truncate(path, (off_t)size), 0);
        /* A stop at a line end within a note cannot be told from a stray quotation mark. */
        if (text[size - 1] == '\n' && !g_ascii_isdigit(text[size]) && text[size])
            continue;
        const size_t count = check_reads_a_start_of(path, written);
        CU_ASSERT(count == previous || count + 1 == previous);
        previous = count;
    }
    CU_ASSERT_EQUAL(previous, 0);
}

typedef struct {
    GCancellable *cancellable;
    double fraction, cancel_at;
    size_t entries;
} Progress;

static void on_progress(double fraction, void *data)
{
    Progress *progress = data;
    CU_ASSERT(fraction > progress->fraction && fraction <= 1);
    progress->fraction = fraction;
    if (fraction > progress->cancel_at)
        g_cancellable_cancel(progress->cancellable);
}

static void count_entry(const MuxEntry *entry, void *data)
{
    ((Progress *)data)->entries++;
}

static void reading_shows_progress_and_can_be_cancelled(void)
{
    static const char *const names[] = { "long.csv", "long.vcd" };
    for (size_t i = 0; i < G_N_ELEMENTS(names); i++) {
        g_autofree char *path = suite_path(names[i]);
        g_ptr_array_unref(record_random(path, 3000));
        g_autoptr(GCancellable) cancellable = g_cancellable_new();
        Progress progress = { cancellable, .cancel_at = 2 };
        const MuxReadOptions options = { .progress = on_progress,
                                         .data = &progress,
                                         .cancellable = cancellable };
        CU_ASSERT(mux_log_read(path, &options, count_entry, &progress, NULL));
        CU_ASSERT_DOUBLE_EQUAL(progress.fraction, 1, 1e-9);

        const size_t all = progress.entries;
        progress = (Progress){ cancellable, .cancel_at = 0.3 };
        g_autoptr(GError) error = NULL;
        CU_ASSERT_FALSE(mux_log_read(path, &options, count_entry, &progress, &error));
        CU_ASSERT(g_error_matches(error, G_IO_ERROR, G_IO_ERROR_CANCELLED));
        CU_ASSERT(progress.entries > 0 && progress.entries < all * 3 / 4);
    }
}

static void an_export_does_not_replace_a_file_that_came_meanwhile(void)
{
    g_autofree char *path = suite_path("raced.csv");
    g_autoptr(MuxLogWriter) writer = mux_log_writer_open(path, MUX_LOG_EXPORT, false, NULL);
    CU_ASSERT(g_file_set_contents(path, "precious", -1, NULL));
    g_autoptr(GError) error = NULL;
    CU_ASSERT_FALSE(mux_log_writer_close(writer, &error));
    CU_ASSERT(g_error_matches(error, MUX_ERROR, MUX_ERROR_EXISTS));
    g_autofree char *text = NULL;
    g_file_get_contents(path, &text, NULL, NULL);
    ASSERT_TEXT(text, "precious");
}

static void a_refusal_is_told_once(void)
{
    g_autoptr(MuxCatalog) catalog = mux_catalog_load();
    g_autoptr(MuxTxn) txn = mux_txn_new();
    mux_txn_add(txn, 0x4a, false, NULL, 0)->address_ack = MUX_ACK_NO;
    mux_txn_set_outcome_from_acks(txn);
    MuxEntry entry = { .kind = MUX_ENTRY_RAW, .txn = txn };
    g_autoptr(GString) out = g_string_new(NULL);
    mux_format_meaning_and_test_prohibited(&entry, out);
    ASSERT_TEXT(out->str, "NACK: no answer from 0x4a");
    entry.chip = mux_catalog_find(catalog, "max4397", NULL);
    entry.address = 0x4a;
    g_autoptr(MuxState) before = mux_state_new(entry.chip, MUX_SOURCE_UNKNOWN);
    entry.before = before;
    mux_format_meaning_and_test_prohibited(&entry, g_string_truncate(out, 0));
    ASSERT_TEXT(out->str, "NACK; No answer");
}

const CU_TestInfo tests[] = {
    { "CSV loses nothing", csv_loses_nothing },
    { "a recording opens wherever it stops", a_recording_opens_wherever_it_stops },
    { "reading shows progress and can be cancelled", reading_shows_progress_and_can_be_cancelled },
    { "an export does not replace a file that came meanwhile",
      an_export_does_not_replace_a_file_that_came_meanwhile },
    { "a refusal is told once", a_refusal_is_told_once },
    CU_TEST_INFO_NULL,
};

/* Reads and writes a log in wire notation, with one transaction on each line. A pin change is
 * written as a comment. */
#include "base/tokens.h"
#include "formats/input/events.h"
#include "formats/logs/csv-cells.h"
#include "formats/logs/logs.h"
#include "log/format.h"

static unsigned write_entry(void *state, const MuxEntry *entry, GString *out)
{
    if (entry->txn)
        mux_txn_print_wire_with_doubtful_mark(entry->txn, out);
    else if (entry->kind == MUX_ENTRY_PIN)
        mux_format_meaning_and_test_prohibited(entry, g_string_append(out, "# pin "));
    else
        return MUX_LOSS_NOTE;
    g_string_append_c(out, '\n');
    return 0;
}

const MuxEncoder mux_wire_encoder = {
    .extension = ".txt", .state_size = 0, .begin = NULL, .add = write_entry
};

/* Returns the line without its comment and its outer spaces. */
static char *trim_line(char *line)
{
    *strchrnul(line, '#') = '\0';
    return g_strstrip(line);
}

static bool is_line_in_this_format(char *line)
{
    const char *wire = trim_line(line), *at = wire;
    if (!mux_consume_word_if_next(&at, "S") || !*at || !g_utf8_validate(wire, -1, NULL))
        return false;
    g_autoptr(MuxTxn) txn = mux_txn_new();
    return mux_cell_parse_wire(wire, txn, NULL);
}

static void read_line(MuxBusEvents *events, const char *line, bool is_doubtful)
{
    g_autofree char *wire = g_utf8_make_valid(line, -1);
    g_autoptr(MuxTxn) txn = mux_txn_new();
    g_autoptr(GError) error = NULL;
    if (!mux_cell_parse_wire(wire, txn, &error)) {
        mux_events_fail(events, "%s", error->message);
        return;
    }
    /* A line may lack the final P (STOP). The transaction then counts as cut off only if its last
     * byte has no acknowledge. */
    const MuxMessage *last = &txn->messages[txn->n_messages - 1];
    txn->stop_unknown = txn->unstopped && !last->headless && !last->cut_bits &&
                        strchr("ANan-", wire[strlen(wire) - 1]) && wire[strlen(wire) - 2] == ' ';
    txn->unstopped = txn->unstopped && !txn->stop_unknown;
    txn->time_unknown = true;
    if (is_doubtful)
        txn->outcome = MUX_OUTCOME_DOUBTFUL;
    mux_events_add_whole_txn(events, txn, NULL);
}

static void read_lines(MuxBusEvents *events, void *data)
{
    for (char *line; (line = mux_events_next_line(events));) {
        const bool is_doubtful = strstr(line, MUX_WIRE_DOUBTFUL) != NULL;
        const char *wire = trim_line(line), *at = wire;
        if (mux_consume_word_if_next(&at, "S"))
            read_line(events, wire, is_doubtful);
        else if (*wire)
            mux_events_skip_line(events);
    }
}

static void read_file(MuxInfile *input)
{
    mux_events_read(input, MUX_ADDRESSES_7_BIT, read_lines, NULL);
}

const MuxReader mux_wire_reader = {
    .id = "wire",
    .name = "muxbench wire notation (.txt)",
    .recognize = is_line_in_this_format,
    .read = read_file,
};

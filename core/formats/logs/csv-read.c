/* Turns the rows of a CSV log into entries. */
#include "base/tokens.h"
#include "base/words.h"
#include "chip/parameters.h"
#include "formats/input/collector.h"
#include "formats/logs/csv-rows.h"
#include "formats/logs/logs.h"
#include "log/format.h"

#define MAX_CHIP_IDS 1000
/* the longest `wire` text, in characters; twice as long as any transaction that is decoded */
#define MAX_WIRE (16 << 20)

typedef struct {
    MuxInfile *input;
    MuxCsvRows *rows;
    MuxCsvRow *row;    /* the first row of the current entry; a long entry has several rows */
    GString *wire;     /* the column `wire` of the row and its continuation rows, joined */
    GHashTable *chips; /* maps "CHIP:ID=VALUE" to its chip, or to NULL if the chip is not known */
    /* for each address: true once the user was warned about the chip there */
    bool told[MUX_N_ADDRESSES];
    int64_t latest_ns; /* the time of the latest transaction so far */
    bool told_order;
} Log;

static char *get_cell(const Log *log, MuxColumn column)
{
    return log->row->cells[column];
}

/* Returns the text of a cell in the current row, or NULL if the cell is empty. */
static const char *get_text(const Log *log, MuxColumn column)
{
    const char *text = mux_cell_parse_text(get_cell(log, column));
    return *text ? text : NULL;
}

static bool fail_invalid_cell(const Log *log, MuxColumn column, const char *example)
{
    return mux_csv_fail_cell(log->input, log->row, column, example);
}

static bool fail_continuation_row_misplaced(const Log *log, const MuxCsvRow *row)
{
    return mux_infile_fail(log->input, row->line,
                           "the rows that hold one long transaction are no longer together\n"
                           "Keep each \"" MUX_CSV_MORE
                           "\" row right below the row that it continues.");
}

/* Undoes a spreadsheet's autocorrection, which replaces dots, dashes and spaces with similar
 * characters. */
static const char *undo_spreadsheet_autocorrect(char *wire)
{
    static const char *const look_alikes[][2] = { { "…", "..." },
                                                  { "–", "-  " },
                                                  { "\u00a0", "  " } };
    for (size_t i = 0; i < G_N_ELEMENTS(look_alikes); i++)
        for (char *at = wire; (at = strstr(at, look_alikes[i][0]));)
            memcpy(at, look_alikes[i][1], strlen(look_alikes[i][0]));
    return g_strstrip(wire);
}

static bool join_continuation_rows(const Log *log)
{
    const size_t mark = strlen(MUX_CSV_JOIN);
    GString *wire =
        g_string_assign(log->wire, undo_spreadsheet_autocorrect(get_cell(log, MUX_COLUMN_WIRE)));
    if (mux_csv_is_continuation(log->row))
        return fail_continuation_row_misplaced(log, log->row);
    while (wire->len >= mark && g_str_equal(wire->str + wire->len - mark, MUX_CSV_JOIN)) {
        g_autofree MuxCsvRow *next = mux_csv_rows_next(log->rows);
        if (!next)
            return false;
        const char *more = undo_spreadsheet_autocorrect(next->cells[MUX_COLUMN_WIRE]);
        if (!mux_csv_is_continuation(next) || !g_str_has_prefix(more, MUX_CSV_JOIN))
            return fail_continuation_row_misplaced(log, next);
        if (wire->len > MAX_WIRE)
            return mux_infile_fail(log->input, log->row->line,
                                   "this transaction is too long\n"
                                   "Delete the rows of this transaction from the file.");
        g_string_append(g_string_truncate(wire, wire->len - mark), more + mark);
    }
    return true;
}

static bool read_kind(const Log *log, MuxEntryKind *kind)
{
    for (*kind = MUX_ENTRY_COMMAND; *kind <= MUX_ENTRY_PIN; ++*kind)
        if (g_ascii_strcasecmp(get_cell(log, MUX_COLUMN_KIND), mux_entry_kind_name(*kind)) == 0)
            return true;
    return fail_invalid_cell(log, MUX_COLUMN_KIND,
                             "command, poll, raw, scan, heard, marker, gap or pin");
}

static bool read_time(Log *log, MuxTxn *txn, bool is_txn)
{
    const char *text = get_cell(log, MUX_COLUMN_TIME);
    txn->time_unknown = g_ascii_strcasecmp(text, MUX_CSV_NO_TIME) == 0;
    if (txn->time_unknown)
        return true;
    if (!mux_cell_parse_time(text, &txn->time_ns))
        return fail_invalid_cell(log, MUX_COLUMN_TIME,
                                 "\"2031-05-04 12:01:07.412 UTC\" or \"0.001250 s\"");
    if (is_txn && txn->time_ns < log->latest_ns && !log->told_order) {
        log->told_order = true;
        mux_infile_notify(log->input, log->row->line,
                          "this row is older than the row above it, so the shown old values and "
                          "the order of an exported script may be wrong\n"
                          "If you sorted the rows, sort them by time again.");
    }
    log->latest_ns = is_txn ? txn->time_ns : log->latest_ns;
    return true;
}

static bool read_duration_cell(const Log *log, MuxColumn column, int64_t most_ns, int64_t *span_ns)
{
    const char *text = get_cell(log, column);
    *span_ns = 0;
    return !*text || (mux_cell_parse_time(text, span_ns) && *span_ns >= 0 && *span_ns <= most_ns) ||
           fail_invalid_cell(log, column, "\"0.001250 s\"");
}

static bool read_outcome(const Log *log, MuxTxn *txn)
{
    const char *text = get_cell(log, MUX_COLUMN_OUTCOME);
    MuxOutcome outcome = MUX_OUTCOME_PENDING;
    while (*text && g_ascii_strcasecmp(text, mux_outcome_name(outcome)) != 0)
        if (++outcome > MUX_OUTCOME_DOUBTFUL)
            return fail_invalid_cell(log, MUX_COLUMN_OUTCOME, "done, nack, fault, cut or doubtful");
    /* The column `wire` may end without a P for three reasons: there was no STOP, it is not known
     * whether there was one, or a fault ended the transaction. The outcome tells them apart. */
    txn->stop_unknown =
        txn->unstopped && (outcome == MUX_OUTCOME_DONE || outcome == MUX_OUTCOME_NACK);
    txn->unstopped = txn->unstopped && !txn->stop_unknown && outcome != MUX_OUTCOME_FAULT;
    mux_derive_outcome(txn);
    if (outcome == MUX_OUTCOME_DONE && txn->outcome != MUX_OUTCOME_DONE)
        return mux_infile_fail(
            log->input, log->row->line,
            "this row's \"outcome\" cell says done, but its \"wire\" cell means \"%s\"\n"
            "Correct one of the two cells, or leave the outcome empty.",
            mux_outcome_name(txn->outcome));
    txn->outcome = *text ? outcome : txn->outcome;
    return true;
}

static bool read_txn(const Log *log, MuxTxn *txn)
{
    g_autoptr(GError) error = NULL;
    if (!mux_cell_parse_wire(log->wire->str, txn, &error))
        return mux_infile_fail(log->input, log->row->line, "%s", error->message);
    const char *gated = get_cell(log, MUX_COLUMN_GATED);
    txn->gated = g_ascii_strcasecmp(gated, "yes") == 0;
    if (*gated && !txn->gated && g_ascii_strcasecmp(gated, "no") != 0)
        return fail_invalid_cell(log, MUX_COLUMN_GATED, "yes, or be empty");
    int64_t wait_ns = 0;
    if (!read_outcome(log, txn) ||
        !read_duration_cell(log, MUX_COLUMN_WAIT, UINT32_MAX * INT64_C(1000), &wait_ns))
        return false;
    txn->wait_us = (uint32_t)(wait_ns / 1000);
    return read_duration_cell(log, MUX_COLUMN_DURATION, MUX_LAST_NS, &txn->duration_ns);
}

/* Finds a chip by its id. It looks on the board too, because a board may have its own description
 * that the catalog does not list. */
static const MuxChip *find_by_id(const Log *log, const char *id)
{
    const MuxReadOptions *options = &log->input->options;
    const MuxChip *chip = mux_catalog_find(options->catalog, id, NULL);
    for (size_t i = 0; i < options->n_chips; i++) {
        if (chip)
            break;
        if (g_str_equal(options->chips[i].chip->id, id))
            chip = options->chips[i].chip;
    }
    return chip;
}

static const MuxChip *load_chip(const Log *log, const char *reference)
{
    g_autoptr(GHashTable) parameters = mux_parameters_new();
    g_autofree char *id = mux_split_chip_id_and_parameters(reference, parameters);
    /* Only a chip's id is accepted here, and not a file name. A log from someone else must not make
     * muxbench open other files. */
    const MuxChip *chip = mux_catalog_name_is_file_path(id) ? NULL : find_by_id(log, id);
    if (!chip || !g_hash_table_size(parameters))
        return chip;
    g_autoptr(GError) error = NULL;
    const MuxChip *specialized =
        mux_catalog_apply_parameters(log->input->options.catalog, chip, parameters, &error);
    if (!specialized)
        mux_infile_notify(log->input, log->row->line,
                          "the parameters of \"%.80s\" could not be applied, so the chip's "
                          "readings may be wrong: %s",
                          reference, error->message);
    return specialized ? specialized : chip;
}

/* Finds the chip type for a text such as "ina226:shunt=0.1", which is an id with optional
 * parameters. */
static const MuxChip *find_chip(const Log *log, const char *reference)
{
    void *known = NULL;
    if (g_hash_table_lookup_extended(log->chips, reference, NULL, &known))
        return known;
    if (g_hash_table_size(log->chips) == MAX_CHIP_IDS)
        return NULL;
    const MuxChip *chip = load_chip(log, reference);
    g_hash_table_insert(log->chips, g_strdup(reference), (void *)chip);
    return chip;
}

static bool should_warn_once_for_address(Log *log, uint8_t address)
{
    const bool told = log->told[address];
    log->told[address] = true;
    return !told;
}

/* Returns the chip with this id, or NULL if this computer does not know it. The user gets one
 * warning for each address with an unknown chip. */
static const MuxChip *find_chip_or_warn(Log *log, const char *id, uint8_t address)
{
    if (!id || !log->input->options.catalog)
        return NULL;
    const MuxChip *chip = find_chip(log, id);
    if (!chip && should_warn_once_for_address(log, address))
        mux_infile_notify(
            log->input, log->row->line,
            "the chip \"%.40s\" is not known here, so only its bytes are shown\n"
            "Put its description in your chips folder, or open the board file that has this chip.",
            id);
    return chip;
}

static MuxState *read_state(Log *log, const MuxChip *chip, uint8_t address, const char *text)
{
    MuxState *state = mux_state_parse(chip, text, NULL);
    if (state)
        return state;
    if (should_warn_once_for_address(log, address))
        mux_infile_notify(log->input, log->row->line,
                          "this row's saved state does not match the present description of the "
                          "%s, so the chip's registers count as unknown",
                          chip->name);
    return mux_state_new(chip, MUX_SOURCE_UNKNOWN);
}

/* Parses the column `other_chips`, and adds a MuxDevice to `others` for each chip in it. A chip
 * whose description is not on this computer is skipped. */
static bool read_other_chips_column(Log *log, GPtrArray *others)
{
    g_auto(GStrv) items =
        g_strsplit(get_cell(log, MUX_COLUMN_OTHER_CHIPS), MUX_CSV_NEXT_CHIP, MUX_N_ADDRESSES);
    for (char **item = items; *item; item++) {
        g_auto(GStrv) words = g_strsplit(*item, " ", 3);
        char *at_sign = g_strv_length(words) == 3 ? strchr(words[0], '@') : NULL;
        g_autofree char *name = at_sign ? g_uri_unescape_string(words[1], NULL) : NULL;
        MuxPath path;
        if (!name || !g_utf8_validate(name, -1, NULL) || !mux_path_parse(at_sign + 1, &path, NULL))
            return fail_invalid_cell(log, MUX_COLUMN_OTHER_CHIPS, "\"CHIP@0x4a NAME unknown\"");
        *at_sign = '\0';
        const MuxChip *chip = find_chip_or_warn(log, words[0], path.address);
        if (!chip)
            continue;
        MuxDevice *device =
            mux_device_new(g_str_equal(words[1], MUX_CSV_NO_NAME) ? NULL : name, chip, &path);
        mux_state_free(device->state);
        device->state = read_state(log, chip, path.address, words[2]);
        g_ptr_array_add(others, device);
    }
    return true;
}

static bool read_chip(Log *log, MuxEntry *entry)
{
    const char *id = get_text(log, MUX_COLUMN_CHIP), *address = get_cell(log, MUX_COLUMN_ADDRESS);
    const char *via = get_cell(log, MUX_COLUMN_VIA);
    entry->address = entry->txn->messages[0].address;
    if (id && *address && !mux_parse_address(address, &entry->address, NULL))
        return fail_invalid_cell(log, MUX_COLUMN_ADDRESS, "0x4a");
    if (*via && !mux_cell_parse_via(via, &entry->via))
        return fail_invalid_cell(log, MUX_COLUMN_VIA, "0x70:ch2");
    entry->device = get_text(log, MUX_COLUMN_DEVICE);
    entry->chip = find_chip_or_warn(log, id, entry->address);
    return true;
}

static bool read_group_title_and_author(const Log *log, MuxEntry *entry)
{
    const char *at = get_cell(log, MUX_COLUMN_ACTION);
    uint64_t number = 0;
    mux_consume_text_if_next(&at, "#");
    if (*at && (!mux_take_number(&at, 10, UINT32_MAX, &number) || *at))
        return fail_invalid_cell(log, MUX_COLUMN_ACTION, "#12");
    entry->group = (uint32_t)number;
    entry->title = get_text(log, MUX_COLUMN_TITLE);
    entry->author = get_text(log, MUX_COLUMN_AUTHOR);
    return true;
}

static bool read_pin(const Log *log, MuxPinState *pin)
{
    const char *name = get_text(log, MUX_COLUMN_DEVICE), *state = get_text(log, MUX_COLUMN_STATE);
    if (!name)
        return fail_invalid_cell(log, MUX_COLUMN_DEVICE, "the pin's name");
    return (state && mux_cell_parse_pin(name, state, pin)) ||
           fail_invalid_cell(log, MUX_COLUMN_STATE, "\"on low sent at C6\"");
}

/* Fills `entry` from the current row: its kind, time and group, and its pin or transaction. `txn`
 * must be empty, and receives the transaction. */
static bool read_entry(Log *log, MuxEntry *entry, MuxTxn *txn)
{
    if (!read_kind(log, &entry->kind))
        return false;
    const bool is_pin = entry->kind == MUX_ENTRY_PIN;
    const bool is_txn = entry->kind != MUX_ENTRY_MARKER && entry->kind != MUX_ENTRY_GAP && !is_pin;
    entry->txn = is_txn ? txn : NULL;
    if (!read_time(log, txn, is_txn) || !read_group_title_and_author(log, entry))
        return false;
    if (is_pin)
        return read_pin(log, &entry->pin);
    return !is_txn || (read_txn(log, txn) && read_chip(log, entry));
}

static bool deliver_entry(Log *log)
{
    MuxEntry entry = { .note = get_text(log, MUX_COLUMN_NOTE) };
    g_autoptr(MuxTxn) txn = mux_txn_new();
    if (!read_entry(log, &entry, txn))
        return false;
    entry.time_ns = txn->time_ns;

    g_autoptr(MuxState) state = NULL;
    if (entry.chip && *get_cell(log, MUX_COLUMN_STATE))
        state = read_state(log, entry.chip, entry.address, get_cell(log, MUX_COLUMN_STATE));
    entry.before = state;

    g_autoptr(GPtrArray) others = NULL;
    if (entry.txn && *get_cell(log, MUX_COLUMN_OTHER_CHIPS)) {
        others = mux_devices_new();
        if (!read_other_chips_column(log, others))
            return false;
        entry.others = others->len ? others : NULL;
    }
    /* A row can name several chips. If this computer has no description of the first, the next one
     * is used as the entry's chip. */
    g_autoptr(MuxDevice) first = NULL;
    if (!entry.chip && others && others->len) {
        first = g_ptr_array_steal_index(others, 0);
        mux_entry_set_device(&entry, first, first->state);
        entry.others = others->len ? others : NULL;
    }
    log->input->func(&entry, log->input->data);
    return true;
}

static void read_file(MuxInfile *input)
{
    mux_infile_begin_pass(input, 1);
    g_autoptr(MuxCsvRows) rows = mux_csv_rows_open(input);
    g_autoptr(GString) wire = g_string_new(NULL);
    g_autoptr(GHashTable) chips = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    Log log = {
        .input = input, .rows = rows, .wire = wire, .chips = chips, .latest_ns = INT64_MIN
    };
    uint64_t torn_line = 0;
    for (bool going = true; going;) {
        g_autofree MuxCsvRow *row = log.row = mux_csv_rows_next(rows);
        going = row && join_continuation_rows(&log) && deliver_entry(&log);
        torn_line = row ? row->line : mux_csv_rows_get_truncated_line(rows);
    }
    if (torn_line)
        mux_infile_notify(input, torn_line,
                          "the recording ends in the middle of this row, so the row is left out");
}

const MuxReader mux_csv_reader = {
    .id = "log",
    .name = "muxbench log (.csv)",
    .recognize = mux_csv_is_header,
    .read = read_file,
};

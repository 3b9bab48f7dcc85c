#include "chip/observe.h"
#include "chip/parameters.h"
#include "formats/logs/csv-cells.h"
#include "formats/logs/logs.h"
#include "log/format.h"

/* A spreadsheet cuts a cell at 32,767 characters. */
#define CELL_LIMIT 30000

/* A copy of what the program that loads this file will know: for each address, the chip state that
 * follows from the rows so far. If the chip's real state is different, for example because of a
 * write in an earlier run, the next row stores the real state. */
typedef struct {
    MuxState *states[MUX_N_ADDRESSES];
    /* for each address, the segment of the chip that was last addressed there */
    MuxSegment vias[MUX_N_ADDRESSES];
} WrittenStates;

static void clear_states(void *data)
{
    WrittenStates *written_states = data;
    for (size_t i = 0; i < MUX_N_ADDRESSES; i++)
        g_clear_pointer(&written_states->states[i], mux_state_free);
}

static void write_header(GString *out)
{
    for (size_t i = 0; i < MUX_N_COLUMNS; i++)
        g_string_append_printf(out, "%s%c", mux_csv_columns[i], i + 1 < MUX_N_COLUMNS ? ',' : '\n');
}

static void add_text(GString *out, const char *text)
{
    if (!text) {
        g_string_append_c(out, ',');
        return;
    }
    g_autoptr(GString) cell = g_string_new(NULL);
    mux_cell_print_text(text, cell);
    if (cell->len > CELL_LIMIT)
        g_string_truncate(cell, (gsize)(g_utf8_prev_char(cell->str + CELL_LIMIT) - cell->str));
    if (strpbrk(cell->str, ",;\t\"\r\n")) {
        g_string_replace(cell, "\"", "\"\"", 0);
        g_string_append_printf(out, "\"%s\",", cell->str);
    } else {
        g_string_append_c(g_string_append(out, cell->str), ',');
    }
}

/* Appends as much of the text `wire` as fits into one cell, and returns the remaining text. */
static const char *add_wire_notation_cell(GString *out, const char *wire)
{
    const size_t length = strnlen(wire, CELL_LIMIT) < CELL_LIMIT
                              ? strlen(wire)
                              : CELL_LIMIT + strcspn(wire + CELL_LIMIT, " ");
    g_string_append_len(out, wire, (gssize)length);
    g_string_append(out, wire[length] ? " " MUX_CSV_JOIN "," : ",");
    return wire + length;
}

static void add_duration_cell(GString *out, int64_t span_ns)
{
    if (span_ns > 0)
        mux_cell_print_time(span_ns, out);
    g_string_append_c(out, ',');
}

static void add_time(GString *out, const MuxEntry *entry)
{
    if (!mux_entry_has_time(entry))
        g_string_append(out, MUX_CSV_NO_TIME);
    else
        mux_cell_print_time(entry->time_ns, out);
}

/* Appends the cells of the columns from `via` to `title`. */
static void append_device_and_group_columns(GString *out, const MuxEntry *entry)
{
    mux_cell_print_via(&entry->via, out);
    add_text(g_string_append_c(out, ','),
             entry->kind == MUX_ENTRY_PIN ? entry->pin.name : entry->device);
    add_text(out, entry->author);
    if (entry->group)
        g_string_append_printf(out, "#%" G_GUINT32_FORMAT, entry->group);
    add_text(g_string_append_c(out, ','), entry->title);
}

/* Returns the chip's id with its parameters, such as a shunt value. They are needed to calculate
 * the readings when the log is loaded. Free the result. */
static char *name_chip(const MuxChip *chip)
{
    g_autoptr(GHashTable) parameters =
        chip->n_parameters ? mux_chip_list_parameters_to_save(chip) : NULL;
    return mux_format_chip_id_with_parameters(chip->id, parameters);
}

/* Records the chip's state after `entry`. A program that reads the file will compute the same
 * state. */
static void record_chip_state(WrittenStates *written_states, const MuxEntry *entry)
{
    const uint8_t address = entry->address & 0x7f;
    mux_state_free(written_states->states[address]);
    written_states->vias[address] = entry->via;
    written_states->states[address] = mux_state_copy(entry->before);
    mux_observe(written_states->states[address], address, entry->txn, NULL, NULL);
}

static void add_other_chips_column(WrittenStates *written_states, const MuxEntry *entry,
                                   GString *out)
{
    if (entry->txn) {
        for (size_t i = 1; i < mux_entry_count_chips(entry); i++) {
            const MuxEntry single = mux_entry_get_view_for_nth_chip(entry, i);
            g_autofree char *path =
                mux_path_format(&(MuxPath){ .via = single.via, .address = single.address });
            g_autofree char *chip = name_chip(single.chip);
            g_string_append_printf(out, "%s%s@%s ", i > 1 ? MUX_CSV_NEXT_CHIP : "", chip, path);
            if (single.device)
                g_string_append_uri_escaped(out, single.device, NULL, TRUE);
            else
                g_string_append(out, MUX_CSV_NO_NAME);
            mux_state_print(single.before, g_string_append_c(out, ' '));
            record_chip_state(written_states, &single);
        }
    }
    g_string_append_c(out, ',');
}

static bool has_address(const MuxTxn *txn)
{
    return txn && txn->n_messages && !txn->messages[0].headless;
}

static void forget_all_states(WrittenStates *written_states)
{
    for (size_t i = 0; i < MUX_N_ADDRESSES; i++) {
        if (written_states->states[i]) {
            mux_state_lower_register_certainty(written_states->states[i], MUX_SOURCE_UNKNOWN);
            mux_state_forget_status(written_states->states[i]);
        }
    }
}

static void add_state(WrittenStates *written_states, const MuxEntry *entry, GString *out)
{
    if (mux_entry_may_contain_unseen_writes(entry))
        forget_all_states(written_states);
    /* When the log is loaded, a row with no chip makes the loader forget the chip at that address.
     * Forget it here too, so that the writer's states match the loader's. */
    if (has_address(entry->txn) && !entry->chip) {
        const uint8_t address = entry->txn->messages[0].address & 0x7f;
        if (mux_segment_equal(&written_states->vias[address], &entry->via))
            g_clear_pointer(&written_states->states[address], mux_state_free);
    }
    if (!entry->txn || !entry->chip || !entry->before)
        return;
    const uint8_t address = entry->address & 0x7f;
    g_autoptr(MuxState) last = g_steal_pointer(&written_states->states[address]);
    const bool is_on_another_path =
        last && !mux_segment_equal(&written_states->vias[address], &entry->via);
    if (!last)
        last = mux_state_new(entry->chip, MUX_SOURCE_UNKNOWN);
    if (is_on_another_path || !mux_state_equal(last, entry->before))
        mux_state_print(entry->before, out);
    record_chip_state(written_states, entry);
}

static void add_pin(GString *out, const MuxPinState *pin)
{
    g_autoptr(GString) cell = g_string_new(NULL);
    mux_cell_print_pin(pin, cell);
    add_text(out, cell->str);
}

/* Appends the rows that hold `rest`, the part of a long transaction that did not fit in its row. */
static void add_continuation_rows(const MuxEntry *entry, const char *rest, GString *out)
{
    while (*rest) {
        add_time(out, entry);
        rest =
            add_wire_notation_cell(g_string_append(out, "," MUX_CSV_MORE ",,," MUX_CSV_JOIN), rest);
        for (int column = MUX_COLUMN_WIRE + 1; column < MUX_COLUMN_FORMAT; column++)
            g_string_append_c(out, ',');
        g_string_append(out, G_STRINGIFY(MUX_CSV_FORMAT) "\n");
    }
}

static unsigned write_entry(void *state, const MuxEntry *entry, GString *out)
{
    const MuxTxn *txn = entry->txn;
    g_autoptr(GString) wire = g_string_new(NULL);
    g_autoptr(GString) meaning = g_string_new(NULL);
    MuxEntry without_note = *entry;
    without_note.note = NULL;
    mux_format_meaning_and_test_prohibited(&without_note, meaning);
    if (txn)
        mux_cell_print_wire(txn, wire);

    add_time(out, entry);
    g_string_append_printf(out, ",%s,", mux_entry_kind_name(entry->kind));
    if (entry->chip || has_address(txn))
        g_string_append_printf(out, "0x%02x",
                               entry->chip ? entry->address : txn->messages[0].address);
    g_autofree char *chip = entry->chip ? name_chip(entry->chip) : NULL;
    add_text(g_string_append_c(out, ','), chip);
    const char *rest = add_wire_notation_cell(out, wire->str);
    add_text(out, txn ? mux_outcome_name(txn->outcome) : NULL);
    add_text(out, meaning->str);
    add_text(out, entry->note);
    add_duration_cell(out, txn ? txn->duration_ns : 0);
    add_duration_cell(out, txn ? txn->wait_us * INT64_C(1000) : 0);
    g_string_append(out, txn && txn->gated ? "yes," : ",");
    if (entry->kind == MUX_ENTRY_PIN) {
        add_pin(out, &entry->pin);
    } else {
        add_state(state, entry, out);
        g_string_append_c(out, ',');
    }
    append_device_and_group_columns(out, entry);
    add_other_chips_column(state, entry, out);
    g_string_append(out, G_STRINGIFY(MUX_CSV_FORMAT) "\n");
    add_continuation_rows(entry, rest, out);
    return 0;
}

const MuxEncoder mux_csv_encoder = { .extension = ".csv",
                                     .state_size = sizeof(WrittenStates),
                                     .begin = write_header,
                                     .add = write_entry,
                                     .clear = clear_states };

/* Reads samples from a CSV file. The file has one row for each sample or for each change, with
 * logic levels or with volts. */
#include "formats/recordings/recordings.h"
#include "formats/recordings/sample-columns.h"
#include "formats/signals/capture.h"
#include "formats/signals/thresholds.h"

#define FEWEST_ROWS 8 /* a file with fewer rows of numbers is not a capture */
#define REMEDY "\nFix the line, or delete it."

typedef struct {
    MuxSignalTrace trace; /* a channel's `source` is the number of its column in the table */
    MuxSampleColumns columns;
    MuxThresholds thresholds[MUX_MAX_CELLS];
    MuxRow row;
    uint64_t skipped_lines, first_skipped;
} Table;

static bool starts_like_number(const char *cell)
{
    return g_ascii_isdigit(cell[*cell == '-' || *cell == '+' || *cell == '.']);
}

static void rewind_table(Table *table)
{
    mux_infile_rewind(table->trace.input);
    table->skipped_lines = 0;
}

/* Reads the next row of samples. It skips the lines above the samples, and notes between them. */
static bool next_row(Table *table)
{
    MuxInfile *input = table->trace.input;
    MuxRow *row = &table->row;
    for (char *line; (line = mux_infile_next_line(input));) {
        if (input->line < table->columns.first_line)
            continue;
        const bool is_comment = *line == ';' || *line == '#' || g_str_has_prefix(line, "FRAME-");
        mux_sample_row_split(row, line);
        size_t numbers = 0, texts = 0;
        for (size_t i = 0; i < row->count; i++) {
            if (numbers >= 2)
                break;
            numbers += starts_like_number(row->cells[i]);
            texts += *row->cells[i] != '\0';
        }
        const char *first = mux_row_get(row, 0);
        const bool starts_with_one_number = starts_like_number(first) && !strchr(first, ' ');
        const bool looks_like_samples =
            numbers >= 2 || starts_with_one_number || mux_sample_row_is_numbers(row);
        if (!is_comment && looks_like_samples)
            return true;
        if (texts && !is_comment && !table->skipped_lines++)
            table->first_skipped = input->line;
    }
    return false;
}

static bool fail_invalid_cell(const Table *table, size_t column, const char *fault)
{
    MuxInfile *input = table->trace.input;
    return mux_infile_fail(input, input->line, "\"%.40s\" in the column %.40s %s" REMEDY,
                           mux_row_get(&table->row, column), table->columns.names[column], fault);
}

static bool read_sample_time(const Table *table, uint64_t number, uint64_t *tick)
{
    const MuxSampleColumns *columns = &table->columns;
    int64_t time = 0;
    if (columns->time_column == MUX_NO_COLUMN) {
        *tick = number;
        return true;
    }
    if (!mux_parse_time(mux_row_get(&table->row, columns->time_column), columns->exponent, &time))
        return fail_invalid_cell(table, columns->time_column, "is not a time");
    const int64_t since =
        time - (columns->counts_ticks ? MIN(columns->first_time, 0) : columns->first_time);
    if (since < (int64_t)*tick)
        return fail_invalid_cell(table, columns->time_column, "is earlier than the time before it");
    *tick = (uint64_t)since;
    return true;
}

/* Updates `level` from one cell. A voltage between the two thresholds leaves the level unchanged.
 * Returns false if the cell is damaged. */
static bool read_level(const Table *table, size_t column, MuxLevel *level)
{
    const char *cell = mux_row_get(&table->row, column);
    const bool is_logic = table->columns.is_logic[column];
    double volts = 0;
    if (*cell && !cell[1] && strchr(is_logic ? "01xXzZ" : "xXzZ", *cell))
        *level = *cell == '0'           ? MUX_LEVEL_LOW
                 : (*cell | ' ') == 'x' ? MUX_LEVEL_UNKNOWN
                                        : MUX_LEVEL_HIGH;
    else if (!is_logic && mux_parse_volts(cell, &volts))
        *level = mux_thresholds_apply(&table->thresholds[column], volts, *level);
    /* an empty cell means that the oscilloscope took no sample here */
    else if (!is_logic && !*cell && column < table->row.count)
        *level = MUX_LEVEL_UNKNOWN;
    else
        return false;
    return true;
}

static uint64_t report_level_changes(MuxSignalTrace *trace, const MuxWatch *watch)
{
    Table *table = (Table *)trace;
    MuxLevel levels[MUX_WATCH_MAX];
    for (size_t i = 0; i < watch->count; i++)
        levels[i] = MUX_LEVEL_UNKNOWN;
    rewind_table(table);
    uint64_t tick = 0;
    for (uint64_t number = 0; next_row(table) && read_sample_time(table, number, &tick); number++) {
        uint64_t high = 0, unknown = 0;
        bool moved = number == 0;
        for (size_t i = 0; i < watch->count; i++) {
            const MuxLevel before = levels[i];
            const size_t column = watch->sources[i];
            /* While muxbench is still searching many channels for SCL and SDA, a bad cell is not an
             * error. Its column may have nothing to do with the bus. */
            if (!read_level(table, column, &levels[i]) && watch->count <= 2) {
                fail_invalid_cell(table, column,
                                  table->columns.is_logic[column] ? "is neither 0 nor 1"
                                                                  : "is not a number");
                return tick;
            }
            moved = moved || levels[i] != before;
            high |= (uint64_t)(levels[i] == MUX_LEVEL_HIGH) << i;
            unknown |= (uint64_t)(levels[i] == MUX_LEVEL_UNKNOWN) << i;
        }
        if (moved && !watch->func(tick, high, unknown, watch->data))
            break;
    }
    return tick;
}

/* If any column has volts, reads the whole file once to find the thresholds for high and low. */
static bool find_thresholds(Table *table)
{
    const MuxSampleColumns *columns = &table->columns;
    MuxVoltHistogram *counts[MUX_MAX_CELLS] = { NULL };
    size_t n_analog = 0;
    for (size_t i = 0; i < columns->count; i++) {
        if (n_analog >= MUX_WATCH_MAX)
            break;
        counts[i] =
            columns->is_logic[i] || i == columns->time_column ? NULL : mux_volt_histogram_new();
        n_analog += counts[i] != NULL;
    }
    rewind_table(table);
    mux_infile_begin_pass(table->trace.input, 0.4);
    double volts = 0;
    while (n_analog && next_row(table))
        for (size_t i = 0; i < columns->count; i++)
            if (counts[i] && mux_parse_volts(mux_row_get(&table->row, i), &volts))
                mux_volt_histogram_add(counts[i], volts);
    for (size_t i = 0; i < columns->count; i++) {
        if (counts[i])
            table->thresholds[i] = mux_volt_histogram_find_thresholds(counts[i]);
        g_free(counts[i]);
    }
    return mux_infile_clear_parse_error(table->trace.input);
}

static void list_channels(Table *table, GStringChunk *notes)
{
    const MuxSampleColumns *columns = &table->columns;
    for (uint32_t i = 0; i < columns->count; i++) {
        g_autofree char *note = mux_thresholds_describe(&table->thresholds[i]);
        const MuxChannel channel = { .name = columns->names[i],
                                     .scope = NULL,
                                     .source = i,
                                     .note = columns->is_logic[i]
                                                 ? NULL
                                                 : g_string_chunk_insert(notes, note) };
        if (i != columns->time_column)
            g_array_append_val(table->trace.channels, channel);
    }
}

static void read_file(MuxInfile *input)
{
    g_autoptr(GArray) channels = g_array_new(FALSE, FALSE, sizeof(MuxChannel));
    g_autoptr(GStringChunk) notes = g_string_chunk_new(256);
    g_autofree Table *table = g_new0(Table, 1);
    MuxSampleColumns *columns = &table->columns;
    if (mux_sample_columns_find(input, columns)) {
        table->trace = (MuxSignalTrace){ .input = input,
                                         .channels = channels,
                                         .tick_ns = columns->tick_ns,
                                         .sample_ns = columns->sample_ns,
                                         .origin_ns = columns->origin_ns,
                                         .walk = report_level_changes };
        table->row.separator = columns->separator;
    }
    if (!input->error && find_thresholds(table)) {
        list_channels(table, notes);
        mux_capture_decode(&table->trace);
        mux_infile_report_skipped(input, table->first_skipped, table->skipped_lines);
    }
    mux_sample_columns_clear(columns);
}

static bool is_line_in_this_format(char *line)
{
    MuxRow row = { .splits_words = true };
    mux_sample_row_split(&row, line);
    return mux_sample_row_is_numbers(&row);
}

const MuxReader mux_sample_table_reader = {
    .id = "samples",
    .name = "samples as CSV (logic analyser or oscilloscope)",
    .recognize = is_line_in_this_format,
    .more_lines = FEWEST_ROWS - 1,
    .read = read_file,
};

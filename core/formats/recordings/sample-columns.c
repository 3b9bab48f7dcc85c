#include "formats/recordings/sample-columns.h"

#include "base/sort.h"
#include "base/tokens.h"
#include "formats/signals/samples.h"

#include <math.h>

#define EXAMINED_ROWS 1000
/* how many lines above the samples are kept; the last ones have the column names and the units */
#define KEPT_LINES 3
#define SECONDS 9
#define INDEX_NAMES "sample|samples|samplenumber|index|sequence|nr|no|n|tick|ticks|cycle|x"
#define UNIT_NAMES "volt|volts|v|logic|value"

/* The first rows of the file, and what was learned from them. */
typedef struct {
    GPtrArray *above; /* the last few lines above the samples */
    GStrv listed;     /* the channel names from sigrok's comment line */
    double rate_ns;   /* the sample period that a comment gives, or 0 */
    GPtrArray *rows;  /* their lines */
    /* The number of rows that have the same levels as the row before. Many such rows show that the
     * file lists every sample, and not only the changes. */
    size_t repeats;
    GString *scratch;
} FirstRows;

bool mux_parse_volts(const char *cell, double *volts)
{
    if (mux_take_real(&cell, volts))
        return !*cell || (mux_consume_word_if_next(&cell, "V") && !*cell);
    *volts = mux_consume_text_if_next(&cell, "-") ? -INFINITY : INFINITY;
    return mux_consume_word_if_next(&cell, "∞") || mux_consume_word_if_next(&cell, "inf") ||
           mux_consume_word_if_next(&cell, "Infinity");
}

static bool is_number(const char *cell)
{
    double volts = 0;
    int64_t time_ns = 0;
    return mux_parse_volts(cell, &volts) || mux_parse_time(cell, 0, &time_ns) ||
           (*cell && !cell[1] && strchr("xXzZ", *cell));
}

/* In older Tektronix files, each channel has six columns: a setting, its value, its unit, the time,
 * the volts, and an empty column. Only the time and the volts are kept. */
void mux_sample_row_split(MuxRow *row, char *line)
{
    mux_row_split(row, line);
    char **cells = row->cells;
    if (row->count < 5)
        return;
    const bool name_fits = !*cells[0] || g_ascii_isalpha(*cells[0]);
    const bool unit_fits = !*cells[2] || (!is_number(cells[2]) && is_number(cells[1]));
    const bool has_sample = is_number(cells[3]) && is_number(cells[4]);
    if (!name_fits || !unit_fits || !has_sample)
        return;
    const size_t count = row->count;
    row->count = 0;
    for (size_t i = 0; i < count; i++)
        if (i % 6 >= 3)
            cells[row->count++] = cells[i];
}

typedef struct {
    /* Counts of the kinds of cells in one row: numbers, words, the digits 0 and 1, and cells of two
     * characters. Many two-character cells suggest that the row has bytes of a script, and not
     * samples. */
    size_t numbers, words, bits, pairs;
} CellCounts;

static CellCounts count_cells_by_kind(const MuxRow *row)
{
    CellCounts cells = { 0 };
    for (size_t i = 0; i < row->count; i++) {
        const bool fits = is_number(row->cells[i]);
        cells.numbers += fits;
        cells.pairs += strlen(row->cells[i]) == 2;
        cells.words += !fits && *row->cells[i];
        cells.bits += g_str_equal(row->cells[i], "0") || g_str_equal(row->cells[i], "1");
    }
    return cells;
}

bool mux_sample_row_is_numbers(const MuxRow *row)
{
    const CellCounts cells = count_cells_by_kind(row);
    /* If the separator is a space or a tab, the row could also be a line of a script, so the test
     * is stricter. With any other separator, two numbers are enough, and one cell may be text. */
    if (row->used == ' ')
        return !cells.words &&
               (cells.bits >= 2 || (cells.numbers > 2 && strchr(row->cells[0], '.')));
    return cells.numbers >= 2 && cells.words <= 1 &&
           (row->used != '\t' || cells.pairs < cells.numbers) && is_number(row->cells[0]);
}

/* Reads the sample rate or the channel names from a comment, such as "; Samplerate: 400 kHz",
 * "#Sample rate: 2e+06Hz" or "; Channels (2/8): SCL, SDA". */
static bool read_comment(const char *line, FirstRows *first_rows)
{
    const char *at = line + (*line == '"');
    if (!mux_consume_text_if_next(&at, ";") && !mux_consume_text_if_next(&at, "META") &&
        !(g_str_has_prefix(at, "#Sample rate") && mux_consume_text_if_next(&at, "#")))
        return false;
    const char *colon = strchr(at, ':');
    g_autofree char *value = g_strstrip(g_strdelimit(g_strdup(colon ? colon + 1 : ""), "\"", ' '));
    if (mux_consume_text_if_next(&at, "Samplerate") ||
        mux_consume_text_if_next(&at, "Sample rate")) {
        mux_parse_sample_rate(g_strchomp(g_strdelimit(value, ",;", ' ')), &first_rows->rate_ns);
    } else if (mux_consume_word_if_next(&at, "Channels") && !first_rows->listed) {
        first_rows->listed = g_strsplit_set(value, ",;\t", MUX_MAX_CELLS);
    }
    return true;
}

static void read_first_rows(MuxInfile *input, MuxSampleColumns *columns, FirstRows *first_rows)
{
    MuxRow row = { .splits_words = true };
    for (char *line; first_rows->rows->len < EXAMINED_ROWS &&
                     (line = mux_clean_pasted_line(mux_infile_next_line(input)));) {
        if (!line[strspn(line, ",;\t |\"")] || read_comment(line, first_rows))
            continue;
        g_autofree char *copy = g_strndup(line, 16 * MUX_MAX_CELLS);
        mux_sample_row_split(&row, line);
        /* Rows with only a time are skipped. Keysight files start with such rows. */
        const CellCounts cells = count_cells_by_kind(&row);
        if (cells.numbers == 1 && !cells.words)
            continue;
        if (mux_sample_row_is_numbers(&row)) {
            columns->first_line = first_rows->rows->len ? columns->first_line : input->line;
            columns->separator = row.separator = row.used;
            g_ptr_array_add(first_rows->rows, g_steal_pointer(&copy));
        } else if (!first_rows->rows->len ||
                   (first_rows->rows->len <= KEPT_LINES && cells.numbers < 2)) {
            /* Rows of numbers that come before the row of names are the instrument's settings, so
             * they are dropped. */
            g_ptr_array_set_size(first_rows->rows, 0);
            row.separator = 0;
            g_ptr_array_add(first_rows->above, g_steal_pointer(&copy));
            if (first_rows->above->len > KEPT_LINES)
                g_ptr_array_remove_index(first_rows->above, 0);
        }
    }
}

/* Splits the sample row number `index` into `row`. The cells are valid until the next call. */
static void split_row(MuxRow *row, const FirstRows *first_rows, size_t index)
{
    mux_sample_row_split(row,
                         g_string_assign(first_rows->scratch, first_rows->rows->pdata[index])->str);
}

static void detect_logic_level_columns(MuxSampleColumns *columns, FirstRows *first_rows)
{
    MuxRow row = { .separator = columns->separator };
    /* for each column: the count of numbers other than 0 and 1 */
    size_t others[MUX_MAX_CELLS] = { 0 };
    for (size_t n = 0; n < first_rows->rows->len; n++) {
        split_row(&row, first_rows, n);
        for (size_t i = 0; i < row.count; i++) {
            const char *cell = row.cells[i];
            if (!is_number(cell))
                continue;
            columns->count = MAX(columns->count, i + 1);
            others[i] += cell[1] || !strchr("01xXzZ", *cell);
        }
        const char *levels = strchr(first_rows->rows->pdata[n], columns->separator);
        const char *before = n ? strchr(first_rows->rows->pdata[n - 1], columns->separator) : NULL;
        first_rows->repeats += levels && before && g_str_equal(levels, before);
    }
    /* A column of 0s and 1s may have one or two other numbers among many rows. It still counts as
     * logic levels and not as voltages; those cells are taken as damaged. */
    for (size_t i = 0; i < columns->count; i++)
        columns->is_logic[i] = others[i] <= MIN(first_rows->rows->len / 20, 2);
}

/* Returns one setting from the header of an oscilloscope's file. There are two forms. The header
 * row `last` may have a cell "`short_name` = VALUE". Or a row of titles has `name`, and `last` has
 * the value in the same column. */
static const char *find_named_header_value(const MuxRow *names, const MuxRow *last,
                                           const char *name, const char *short_name)
{
    for (size_t i = 0; i < last->count; i++) {
        const char *at = last->cells[i];
        if (mux_consume_word_if_next(&at, short_name) && mux_consume_text_if_next(&at, "="))
            return at;
    }
    return mux_row_get(last, mux_row_find_column_by_name(names, 0, name));
}

/* Reads the start time and the time step from the header of a Rigol file. In one form, the row
 * "X,CH1,CH2,Start,Increment" is followed by "Sequence,Volt,Volt,-2e-05,1e-06". The other form is
 * one row: "CH1V,CH2V,t0 = -2e-05,tInc = 1e-06". */
static void read_rigol_start_and_time_step(const MuxRow *names, const MuxRow *units,
                                           MuxSampleColumns *columns, FirstRows *first_rows)
{
    const char *increment = find_named_header_value(names, units, "increment", "tInc");
    double seconds = 0;
    if (mux_take_real(&increment, &seconds) && seconds >= 1e-15 && seconds <= 1e3 &&
        mux_parse_time(find_named_header_value(names, units, "start", "t0"), SECONDS,
                       &columns->origin_ns))
        first_rows->rate_ns = seconds * 1e9;
}

/* Reads the names of the columns. Returns the unit of the time column if the header has a row of
 * units, or else an empty text. Free the result. */
static char *read_column_names_and_get_time_unit(MuxSampleColumns *columns, FirstRows *first_rows)
{
    MuxRow last = { .separator = columns->separator }, names = last;
    const guint count = first_rows->above->len;
    if (count > 0)
        mux_row_split(&last, first_rows->above->pdata[count - 1]);
    if (count > 1)
        mux_row_split(&names, first_rows->above->pdata[count - 2]);
    const bool has_units = mux_row_find_column_by_name(&last, 0, UNIT_NAMES) != MUX_NO_COLUMN ||
                           *mux_row_get(&last, 0) == '(';
    read_rigol_start_and_time_step(&names, &last, columns, first_rows);
    const MuxRow *row = has_units && names.count >= columns->count ? &names : &last;

    const size_t n_listed =
        first_rows->listed ? MIN(g_strv_length(first_rows->listed), columns->count) : 0;
    for (size_t i = 0; i < columns->count; i++) {
        const bool is_unit = row == &last && mux_row_find_column_by_name(row, i, UNIT_NAMES) == i;
        const char *name = is_unit || row->count < 2 ? "" : mux_row_get(row, i);
        if (!*name && i + n_listed >= columns->count)
            name = g_strstrip(first_rows->listed[i + n_listed - columns->count]);
        columns->names[i] = *name ? g_strdup(name) : g_strdup_printf("Column %zu", i + 1);
    }
    return g_strdup(has_units ? mux_row_get(&last, 0) : "");
}

/* Whether the numbers in the column's first rows never decrease. It sets `is_whole` to true if they
 * are all whole numbers. */
static bool is_column_rising(const MuxSampleColumns *columns, const FirstRows *first_rows,
                             size_t column, bool *is_whole)
{
    MuxRow row = { .separator = columns->separator };
    size_t rises = 0, falls = 0;
    double last = 0;
    *is_whole = true;
    for (size_t n = 0; n < first_rows->rows->len; n++) {
        split_row(&row, first_rows, n);
        const char *cell = mux_row_get(&row, column);
        double number = 0;
        mux_take_real(&cell, &number);
        *is_whole = *is_whole && !*cell && number == floor(number);
        rises += n && number > last;
        falls += n && number < last;
        last = number;
    }
    return rises > 1 && falls <= rises / 10;
}

static bool is_named_time(const MuxSampleColumns *columns, size_t column)
{
    const char *name = columns->names[column];
    return !columns->is_logic[column] && (strcasestr(name, "time") || strcasestr(name, "second"));
}

/* Whether each channel has its own time column. Saleae Logic 1 can export that way: the time
 * columns then have the same title, but different values. */
static bool has_time_column_per_channel(const MuxSampleColumns *columns,
                                        const FirstRows *first_rows)
{
    MuxRow row = { .separator = columns->separator };
    const size_t first = columns->time_column;
    split_row(&row, first_rows, MIN(first_rows->rows->len - 1, 2));
    for (size_t i = first + 1; i < columns->count; i++)
        if (g_str_equal(columns->names[i], columns->names[first]) &&
            !g_str_equal(mux_row_get(&row, i), mux_row_get(&row, first)))
            return true;
    return false;
}

static size_t find_time_column(const MuxSampleColumns *columns, const FirstRows *first_rows)
{
    MuxRow names = { .count = columns->count };
    memcpy(names.cells, columns->names, sizeof names.cells);
    for (size_t i = 0; i < columns->count; i++)
        if (is_named_time(columns, i))
            return i;
    const size_t named = MIN(mux_row_find_column_by_name(&names, 0, "t|ts|tus|tns|tms|xaxis"),
                             mux_row_find_column_by_name(&names, 0, INDEX_NAMES));
    bool is_whole = false;
    if (named != MUX_NO_COLUMN && !columns->is_logic[named])
        return named;
    return !columns->is_logic[0] && is_column_rising(columns, first_rows, 0, &is_whole)
               ? 0
               : MUX_NO_COLUMN;
}

static void find_time_unit(MuxSampleColumns *columns, const FirstRows *first_rows, const char *unit)
{
    const char *name = columns->names[columns->time_column];
    bool is_whole = false;
    is_column_rising(columns, first_rows, columns->time_column, &is_whole);
    columns->exponent = SECONDS;
    if (mux_parse_time_unit(name, &columns->exponent) ||
        mux_parse_time_unit(unit, &columns->exponent) || !is_whole)
        return;
    if (first_rows->listed && first_rows->rate_ns > 0 && g_str_equal(name, "Time")) {
        /* sigrok writes times in the largest unit (ms, µs or ns) that is not longer than one sample
         * period. */
        while (columns->exponent > -6 && pow(10, columns->exponent) > first_rows->rate_ns * 1.001)
            columns->exponent -= 3;
        return;
    }
    columns->counts_ticks = true;
    columns->exponent = 0;
}

/* A file that lists only the changes does not state its sample rate. This returns the period of the
 * lowest common sample rate that all its time steps are multiples of. */
static double estimate_sample_period_from_times(const GArray *steps)
{
    static const double megahertz[] = { 0.001, 0.01, 0.025, 0.05, 0.1, 0.2, 0.25, 0.5, 1,  2,
                                        4,     5,    6.25,  8,    10,  12,  12.5, 16,  20, 24,
                                        25,    40,   50,    100,  125, 200, 250,  500 };
    for (size_t i = 0; i < G_N_ELEMENTS(megahertz); i++) {
        const double period_ns = 1000 / megahertz[i], slack_ns = period_ns < 10 ? 0.01 : 1.01;
        size_t n = 0;
        while (n < steps->len &&
               fabs(remainder((double)g_array_index(steps, int64_t, n), period_ns)) < slack_ns)
            n++;
        if (n == steps->len)
            return period_ns;
    }
    return 1;
}

static void find_sample_period(MuxSampleColumns *columns, const FirstRows *first_rows)
{
    MuxRow row = { .separator = columns->separator };
    g_autoptr(GArray) steps = g_array_new(FALSE, FALSE, sizeof(int64_t));
    int64_t time = 0, last = 0;
    bool is_analog = false;
    for (size_t n = 0; n < first_rows->rows->len; n++, last = time) {
        split_row(&row, first_rows, n);
        mux_parse_time(mux_row_get(&row, columns->time_column), columns->exponent, &time);
        const int64_t step = time - last;
        if (n == 0)
            columns->first_time = time;
        /* Leave out the first and the last time step. The file's first and last rows may lie
         * between two samples. */
        if (step > 0 && n > 1 && n + 1 < first_rows->rows->len)
            g_array_append_val(steps, step);
    }
    for (size_t i = columns->time_column + 1; i < columns->count; i++)
        is_analog = is_analog || !columns->is_logic[i];
    if (columns->counts_ticks)
        return;
    g_array_sort(steps, mux_compare_int64);
    const guint middle = steps->len / 2;
    columns->tick_ns = 1;
    columns->origin_ns = columns->first_time;
    columns->sample_ns =
        first_rows->rate_ns > 0 ? first_rows->rate_ns
        : steps->len && (first_rows->repeats > first_rows->rows->len / 10 || is_analog)
            ? (double)g_array_index(steps, int64_t, middle)
            : estimate_sample_period_from_times(steps);
}

bool mux_sample_columns_find(MuxInfile *input, MuxSampleColumns *columns)
{
    g_autoptr(GPtrArray) above = g_ptr_array_new_with_free_func(g_free);
    g_autoptr(GPtrArray) rows = g_ptr_array_new_with_free_func(g_free);
    g_autoptr(GString) scratch = g_string_new(NULL);
    FirstRows first_rows = { .above = above, .rows = rows, .scratch = scratch };
    read_first_rows(input, columns, &first_rows);
    if (!rows->len) {
        g_strfreev(first_rows.listed);
        return mux_infile_fail(input, 0,
                               "the file holds no samples\n"
                               "Export the capture again.");
    }
    detect_logic_level_columns(columns, &first_rows);
    g_autofree char *unit = read_column_names_and_get_time_unit(columns, &first_rows);
    columns->time_column = find_time_column(columns, &first_rows);
    columns->tick_ns = first_rows.rate_ns;
    if (columns->time_column != MUX_NO_COLUMN) {
        find_time_unit(columns, &first_rows, unit);
        find_sample_period(columns, &first_rows);
    }
    g_strfreev(first_rows.listed);
    return mux_infile_clear_parse_error(input) &&
           (columns->time_column == MUX_NO_COLUMN ||
            !has_time_column_per_channel(columns, &first_rows) ||
            mux_infile_fail(input, 0,
                            "each channel in the file has its own time column\n"
                            "Export the capture with one time column for all channels."));
}

void mux_sample_columns_clear(MuxSampleColumns *columns)
{
    for (size_t i = 0; i < columns->count; i++)
        g_free(columns->names[i]);
}

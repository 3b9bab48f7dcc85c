#include "formats/logs/csv-rows.h"

#include "base/text.h"
#include "base/tokens.h"
#include "formats/input/rows.h"
#include "log/format.h"

/* this many rows are read ahead, to detect a file that is sorted newest first */
#define EXAMINED_ROWS 1000
#define FORMAT_NAME "muxbenchformat"

typedef struct {
    MuxCsvRow *row;
    int64_t time_ns;
} HeldRow;

struct MuxCsvRows {
    MuxInfile *input;
    GString *text; /* the text of the present row, which may have several lines */
    MuxRow row;
    uint64_t line, torn_line;
    size_t columns[MUX_N_COLUMNS]; /* for each column, its position in a row */
    bool format_seen, told_encoding;
    GArray *held; /* a list of HeldRow: the rows that were read ahead */
    size_t next_held;
    /* an error that occurred while reading ahead; it is reported after those rows */
    GError *held_error;
};

bool mux_csv_is_header(char *line)
{
    MuxRow row = { 0 };
    if (!strcasestr(line, "muxbench"))
        return false;
    mux_row_split(&row, line);
    return row.count > 1 && mux_row_find_column_by_name(&row, 0, FORMAT_NAME) != MUX_NO_COLUMN;
}

bool mux_csv_fail_cell(MuxInfile *input, const MuxCsvRow *row, MuxColumn column,
                       const char *example)
{
    return mux_infile_fail(input, row->line,
                           "\"%.40s\" is not valid in the column %s\n"
                           "The cell should read like %s.",
                           row->cells[column], mux_csv_columns[column], example);
}

/* Whether a quoted cell is still open after `line`. */
static bool line_ends_inside_quoted_cell(const char *line, char separator, bool is_open)
{
    const char *last_quote = strrchr(line, '"');
    if (!last_quote)
        return is_open;
    for (bool at_start = !is_open; line <= last_quote; line++) {
        if (*line == '"' && is_open && line[1] == '"')
            line++;
        else if (*line == '"' && (is_open || at_start))
            is_open = !is_open;
        at_start = !is_open && (*line == separator || (at_start && g_ascii_isspace(*line)));
    }
    return is_open;
}

static void make_utf8(MuxCsvRows *rows)
{
    GString *text = rows->text;
    if (g_utf8_validate_len(text->str, text->len, NULL))
        return;
    if (!rows->told_encoding)
        mux_infile_notify(rows->input, rows->line,
                          "this text is not UTF-8, and is read as Windows-1252\n"
                          "If notes look wrong, save the file as \"CSV UTF-8\".");
    rows->told_encoding = true;
    g_autofree char *decoded = mux_text_decode((const uint8_t *)text->str, text->len, "", NULL);
    g_autofree char *valid = g_utf8_make_valid(decoded ? decoded : text->str, -1);
    g_string_assign(text, valid);
}

/* Splits the next row of the file into `row`. */
static bool read_cells(MuxCsvRows *rows)
{
    MuxInfile *input = rows->input;
    const char *line = mux_infile_next_line(input);
    if (!line)
        return false;
    rows->line = input->line;
    g_string_assign(rows->text, line);
    for (bool is_open = false;
         (is_open = line_ends_inside_quoted_cell(line, rows->row.separator, is_open));) {
        /* If the file's last line has no line break, the file was truncated. A file that was
         * truncated exactly at a line break inside a quoted cell is not detected here, but that is
         * very unlikely. */
        if (!input->line_ended) {
            rows->torn_line = rows->line;
            return false;
        }
        line = mux_infile_next_line(input);
        if (!line || rows->text->len > MUX_MAX_LINE)
            return mux_infile_fail(input, rows->line,
                                   "a quotation mark in this row is never closed\n"
                                   "Close the quotation mark, or remove it.");
        g_string_append(g_string_append_c(rows->text, '\n'), line);
    }
    make_utf8(rows);
    mux_row_split(&rows->row, rows->text->str);
    return true;
}

/* Reads the row of column names, and skips any title above it. */
static bool read_header(MuxCsvRows *rows)
{
    static const MuxColumn needed[] = { MUX_COLUMN_TIME, MUX_COLUMN_KIND, MUX_COLUMN_WIRE };
    MuxInfile *input = rows->input;
    char *line = NULL;
    do {
        line = mux_infile_next_line(input);
        if (!line)
            return mux_infile_fail(input, 0,
                                   "the file has no row of column names\n"
                                   "Restore the header row at the top of the file.");
    } while (!mux_csv_is_header(g_string_assign(rows->text, line)->str));
    mux_row_split(&rows->row, line);
    rows->row.separator = rows->row.used;

    for (size_t column = 0; column < MUX_N_COLUMNS; column++) {
        /* Names are compared without their punctuation. */
        g_autoptr(GString) letters = g_string_new(mux_csv_columns[column]);
        g_string_replace(letters, "_", "", 0);
        const char *name = letters->str;
        const size_t found = rows->columns[column] =
            mux_row_find_column_by_name(&rows->row, 0, name);
        if (found != MUX_NO_COLUMN &&
            mux_row_find_column_by_name(&rows->row, found + 1, name) != MUX_NO_COLUMN)
            return mux_infile_fail(input, input->line,
                                   "two columns are named %s\n"
                                   "Rename or delete one of the two columns.",
                                   mux_csv_columns[column]);
    }
    for (size_t i = 0; i < G_N_ELEMENTS(needed); i++)
        if (rows->columns[needed[i]] == MUX_NO_COLUMN)
            return mux_infile_fail(
                input, input->line,
                "the column %s is missing\n"
                "Put the column back. If a newer muxbench wrote the log, update muxbench.",
                mux_csv_columns[needed[i]]);
    return true;
}

/* Checks the row's format version. The cell may be empty, in a row that a user added. A spreadsheet
 * may also have changed 1 to 1.00 or 1,00. */
static bool check_format_version_cell(MuxCsvRows *rows, const MuxCsvRow *row)
{
    const char *text = row->cells[MUX_COLUMN_FORMAT], *end = text;
    double format = 0;
    const bool is_number = mux_take_real(&end, &format) && !*end;
    if (!*text || (is_number && format == MUX_CSV_FORMAT)) {
        rows->format_seen = rows->format_seen || is_number;
        return true;
    }
    if (rows->format_seen)
        return mux_infile_fail(rows->input, row->line,
                               "this row has \"%.40s\" in the column %s, unlike the rows above it\n"
                               "Put %d there, or delete the row if it is not part of the log.",
                               text, mux_csv_columns[MUX_COLUMN_FORMAT], MUX_CSV_FORMAT);
    if (!is_number || !(format >= MUX_CSV_FORMAT + 1 && format < INT32_MAX))
        return mux_csv_fail_cell(rows->input, row, MUX_COLUMN_FORMAT, G_STRINGIFY(MUX_CSV_FORMAT));
    return mux_infile_fail(rows->input, row->line,
                           "the log is in format %s, newer than this muxbench reads\n"
                           "Update muxbench.",
                           text);
}

/* Copies the row and its text into one block of memory. */
static MuxCsvRow *copy_row(const MuxCsvRows *rows)
{
    const GString *text = rows->text;
    MuxCsvRow *row = g_malloc(sizeof *row + text->len + 1);
    char *copy = memcpy(row + 1, text->str, text->len + 1);
    row->line = rows->line;
    for (size_t column = 0; column < MUX_N_COLUMNS; column++) {
        /* Each cell points into the copy of the row's text. A missing cell points to the NUL at the
         * end of that text, so it reads as empty. */
        const size_t place = rows->columns[column];
        const bool is_present = place < rows->row.count;
        row->cells[column] =
            copy + (is_present ? rows->row.cells[place] - text->str : (ptrdiff_t)text->len);
    }
    return row;
}

static MuxCsvRow *read_row(MuxCsvRows *rows)
{
    do {
        if (!read_cells(rows))
            return NULL;
    } while (mux_row_is_blank(&rows->row));

    g_autofree MuxCsvRow *row = copy_row(rows);
    if (!rows->input->line_ended && !*row->cells[MUX_COLUMN_FORMAT])
        rows->torn_line = row->line;
    else if (rows->columns[MUX_COLUMN_FORMAT] >= rows->row.count)
        mux_infile_fail(rows->input, row->line,
                        "this row has too few cells\n"
                        "Fix the row, or delete it.");
    else if (check_format_version_cell(rows, row))
        return g_steal_pointer(&row);
    return NULL;
}

static int compare_times(const void *first, const void *second)
{
    const HeldRow *a = first, *b = second;
    return (a->time_ns > b->time_ns) - (a->time_ns < b->time_ns);
}

bool mux_csv_is_continuation(const MuxCsvRow *row)
{
    return g_ascii_strcasecmp(row->cells[MUX_COLUMN_KIND], MUX_CSV_MORE) == 0;
}

/* Sorts the rows by time, the oldest first. Rows with equal times may be in the right order, if a
 * spreadsheet sorted the file, or in reverse order, if the file was simply reversed. The second
 * case is recognised when a continuation row comes before its first row. */
static void sort_rows_oldest_first(GArray *held)
{
    HeldRow *all = &g_array_index(held, HeldRow, 0);
    bool is_upside_down = false;
    for (size_t i = 0; i < held->len; i++)
        if (mux_csv_is_continuation(all[i].row) && (i == 0 || all[i - 1].time_ns != all[i].time_ns))
            is_upside_down = true;
    if (is_upside_down) {
        for (size_t i = 0; i < held->len / 2; i++) {
            const HeldRow upper = all[i];
            all[i] = all[held->len - 1 - i];
            all[held->len - 1 - i] = upper;
        }
    }
    g_array_sort(held, compare_times);
}

/* Reads the first rows ahead. If their times only decrease, the file is sorted newest first; it
 * then reads all rows and reverses them. */
static void read_ahead_to_detect_row_order(MuxCsvRows *rows)
{
    size_t rises = 0, falls = 0;
    int64_t last_ns = 0;
    for (MuxCsvRow *row;
         !rises && (falls || rows->held->len < EXAMINED_ROWS) && (row = read_row(rows));) {
        HeldRow held = { .row = row, .time_ns = last_ns };
        mux_cell_parse_time(row->cells[MUX_COLUMN_TIME], &held.time_ns);
        /* Count how often the time rises and falls, to detect a file that is sorted newest first. A
         * change between wall-clock times and capture times counts as a rise. */
        rises += rows->held->len &&
                 (held.time_ns > last_ns ||
                  mux_time_is_wall_clock(held.time_ns) != mux_time_is_wall_clock(last_ns));
        falls += rows->held->len && held.time_ns < last_ns;
        last_ns = held.time_ns;
        g_array_append_val(rows->held, held);
    }
    rows->held_error = g_steal_pointer(&rows->input->error);
    if (rises || !falls)
        return;
    sort_rows_oldest_first(rows->held);
    mux_infile_notify(rows->input, 0,
                      "the file's rows are sorted newest first, so they are read in reverse order");
}

MuxCsvRows *mux_csv_rows_open(MuxInfile *input)
{
    MuxCsvRows *rows = g_new0(MuxCsvRows, 1);
    rows->input = input;
    rows->text = g_string_new(NULL);
    rows->held = g_array_new(FALSE, FALSE, sizeof(HeldRow));
    if (read_header(rows))
        read_ahead_to_detect_row_order(rows);
    return rows;
}

void mux_csv_rows_free(MuxCsvRows *rows)
{
    if (!rows)
        return;
    for (size_t i = rows->next_held; i < rows->held->len; i++)
        g_free(g_array_index(rows->held, HeldRow, i).row);
    g_array_unref(rows->held);
    g_string_free(rows->text, TRUE);
    g_clear_error(&rows->held_error);
    g_free(rows);
}

MuxCsvRow *mux_csv_rows_next(MuxCsvRows *rows)
{
    if (!mux_infile_report_progress(rows->input, 0))
        return NULL;
    if (rows->next_held < rows->held->len)
        return g_array_index(rows->held, HeldRow, rows->next_held++).row;
    rows->input->error = g_steal_pointer(&rows->held_error);
    return read_row(rows);
}

uint64_t mux_csv_rows_get_truncated_line(const MuxCsvRows *rows)
{
    return rows->torn_line;
}

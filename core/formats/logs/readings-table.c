#include "formats/logs/readings-table.h"

#include "base/json.h"
#include "formats/logs/readings-csv.h"
#include "log/format.h"

#include <math.h>
#include <string.h>

#define N_DOUBTS (MUX_READING_NOT_A_NUMBER + 1)
#define NOT_WANTED SIZE_MAX
#define NS_PER_S 1e9
#define WRITE_SIZE 65536

/* One column: a status field that was read from one device in the recording. It exists even if the
 * user did not ask for that field. */
typedef struct {
    MuxPath path;
    char *device;
    /* the field, as of the newest row; the pointer changes if the chip's parameters change */
    const MuxField *field;
    size_t rank; /* the index of the first item of `wanted` that names this field, or NOT_WANTED */
    size_t n_readings[N_DOUBTS];
    const char *assumption; /* a note on what was assumed to compute the field's numbers, or NULL */
} Column;

typedef struct {
    int64_t elapsed_ns; /* or MUX_READINGS_NO_TIME */
    double number;
    const Column *column;
} Sample;

struct MuxReadingsTable {
    GStrv wanted;
    GPtrArray *columns; /* of Column */
    GArray *samples;    /* of Sample */
    bool has_start;
    int64_t start_ns;
    size_t n_gaps;
};

static void free_column(void *data)
{
    Column *column = data;
    g_free(column->device);
    g_free(column);
}

MuxReadingsTable *mux_readings_table_new(const char *const *wanted)
{
    g_autoptr(GStrvBuilder) copy = g_strv_builder_new();
    for (; wanted && *wanted; wanted++)
        g_strv_builder_add(copy, *wanted);
    MuxReadingsTable *table = g_new(MuxReadingsTable, 1);
    *table = (MuxReadingsTable){ .wanted = g_strv_builder_end(copy),
                                 .columns = g_ptr_array_new_with_free_func(free_column),
                                 .samples = g_array_new(FALSE, FALSE, sizeof(Sample)) };
    return table;
}

void mux_readings_table_free(MuxReadingsTable *table)
{
    if (!table)
        return;
    g_strfreev(table->wanted);
    g_ptr_array_unref(table->columns);
    g_array_unref(table->samples);
    g_free(table);
}

static bool column_belongs_to_device(const Column *column, const char *text)
{
    if (g_str_equal(text, column->device))
        return true;
    g_auto(GStrv) parts = g_strsplit(text, "@", 2);
    const bool is_chip = parts[0] && mux_chip_has_name(column->field->chip, parts[0]);
    const char *place = is_chip ? parts[1] : text;
    MuxPath path;
    return !place || (mux_path_parse(place, &path, NULL) && mux_path_equal(&path, &column->path));
}

static bool column_matches_name(const Column *column, const char *text)
{
    const char *dot = strrchr(text, '.');
    g_autofree char *device = dot ? g_strndup(text, (size_t)(dot - text)) : NULL;
    const MuxField *field =
        mux_chip_find_status_field(column->field->chip, dot ? dot + 1 : text, NULL);
    return field == column->field && (!device || column_belongs_to_device(column, device));
}

static size_t find_requested_position(const MuxReadingsTable *table, const Column *column)
{
    if (!table->wanted[0])
        return mux_field_is_measured(column->field) ? 0 : NOT_WANTED;
    for (size_t i = 0; table->wanted[i]; i++)
        if (column_matches_name(column, table->wanted[i]))
            return i;
    return NOT_WANTED;
}

static bool is_same_field(const MuxField *a, const MuxField *b)
{
    return a == b || (a->chip != b->chip && g_str_equal(a->id, b->id) &&
                      g_str_equal(a->chip->id, b->chip->id));
}

static Column *find_or_add_column(MuxReadingsTable *table, const MuxReading *reading)
{
    for (size_t i = 0; i < table->columns->len; i++) {
        Column *column = table->columns->pdata[i];
        if (mux_path_equal(&column->path, &reading->path) &&
            is_same_field(column->field, reading->field))
            return column;
    }
    g_autofree char *where = mux_path_format(&reading->path);
    Column *column = g_new(Column, 1);
    *column =
        (Column){ .path = reading->path,
                  .device = reading->device ? g_strdup(reading->device)
                                            : g_strdup_printf("%s@%s", reading->chip->id, where),
                  .field = reading->field };
    column->rank = find_requested_position(table, column);
    g_ptr_array_add(table->columns, column);
    return column;
}

/* Updates the column's device name, because a device may get its name in the middle of a
 * recording. */
static void update_device_name(const MuxReadingsTable *table, Column *column, const char *name)
{
    if (!name || g_str_equal(name, column->device) || column->rank != NOT_WANTED)
        return;
    g_free(column->device);
    column->device = g_strdup(name);
    column->rank = find_requested_position(table, column);
}

static bool uses_default_for_a_parameter(const MuxChip *chip)
{
    for (size_t i = 0; i < chip->n_parameters; i++)
        if (!chip->parameters[i].is_given && !chip->parameters[i].is_local)
            return true;
    return false;
}

static void add_reading(const MuxReading *reading, void *data)
{
    MuxReadingsTable *table = data;
    Column *column = find_or_add_column(table, reading);
    column->field = reading->field;
    update_device_name(table, column, reading->device);
    if (column->rank == NOT_WANTED)
        return;
    column->n_readings[reading->doubt]++;
    if (reading->doubt != MUX_READING_KNOWN)
        return;
    /* A description may mark a reading's scale as a guess, because it depends on a component such
     * as a shunt resistor. It is no longer a guess if the user has given all the chip's
     * parameters. */
    const bool is_guess =
        !reading->chip->n_parameters || uses_default_for_a_parameter(reading->chip);
    if (is_guess && !column->assumption)
        column->assumption = reading->field->doubt;
    int64_t elapsed_ns;
    if (reading->time_unknown ||
        __builtin_sub_overflow(reading->time_ns, table->start_ns, &elapsed_ns))
        elapsed_ns = MUX_READINGS_NO_TIME;
    const Sample sample = { .elapsed_ns = elapsed_ns, .number = reading->number, .column = column };
    g_array_append_val(table->samples, sample);
}

void mux_readings_table_add(MuxReadingsTable *table, const MuxEntry *entry)
{
    g_return_if_fail(table && entry);
    if (!table->has_start && mux_entry_has_time(entry)) {
        table->has_start = true;
        table->start_ns = mux_time_is_wall_clock(entry->time_ns) ? entry->time_ns : 0;
    }
    table->n_gaps += entry->kind == MUX_ENTRY_GAP;
    mux_entry_find_readings_including_invalid(entry, add_reading, table);
}

/* Compares two columns for sorting: first by the order in which the user named them, then by path,
 * and then by their order in the description. */
static int compare_columns(const void *a, const void *b)
{
    const Column *x = *(Column *const *)a, *y = *(Column *const *)b;
    if (x->rank != y->rank)
        return x->rank < y->rank ? -1 : 1;
    const int by_path = mux_path_compare(&x->path, &y->path);
    const ptrdiff_t x_place = x->field - x->field->chip->status_fields;
    const ptrdiff_t y_place = y->field - y->field->chip->status_fields;
    return by_path ? by_path : (x_place > y_place) - (x_place < y_place);
}

/* Returns the columns (a list of Column) that the user asked for, sorted. Unref the result. */
static GPtrArray *list_columns(const MuxReadingsTable *table)
{
    GPtrArray *columns = g_ptr_array_new();
    for (size_t i = 0; i < table->columns->len; i++) {
        Column *column = table->columns->pdata[i];
        if (column->rank != NOT_WANTED)
            g_ptr_array_add(columns, column);
    }
    g_ptr_array_sort(columns, compare_columns);
    return columns;
}

static char *suggest_fields(const MuxReadingsTable *table)
{
    if (!table->columns->len)
        return g_strdup("The file has no readings from a known chip. If another tool made the "
                        "file, name the chips or their board.");
    GString *text = g_string_new("Choose one of the file's readings: ");
    for (size_t i = 0; i < table->columns->len; i++) {
        const Column *column = table->columns->pdata[i];
        g_string_append_printf(text, "%s%s.%s", i ? ", " : "", column->device, column->field->id);
    }
    return g_string_free(text, FALSE);
}

static bool has_column_named(const GPtrArray *columns, const char *text)
{
    for (size_t i = 0; i < columns->len; i++)
        if (column_matches_name(columns->pdata[i], text))
            return true;
    return false;
}

bool mux_readings_table_check_has_wanted_fields(const MuxReadingsTable *table, const char *name,
                                                GError **error)
{
    g_return_val_if_fail(table && name, false);
    g_autoptr(GPtrArray) columns = list_columns(table);
    g_autofree char *remedy = suggest_fields(table);
    for (size_t i = 0; table->wanted[i]; i++)
        if (!has_column_named(columns, table->wanted[i]))
            return mux_fail(error, MUX_ERROR_INPUT, "%s has no reading of \"%s\"\n%s", name,
                            table->wanted[i], remedy);
    return columns->len || mux_fail(error, MUX_ERROR_INPUT,
                                    "%s has no reading of a measured field\n%s", name, remedy);
}

static void add_missing_reading_warning(const Column *column, MuxReadingProblem doubt,
                                        GPtrArray *warnings)
{
    const size_t count = column->n_readings[doubt];
    if (!count)
        return;
    g_autofree char *why = mux_reading_describe_problem(column->field, doubt);
    const char *remedy =
        doubt == MUX_READING_SCALE_UNSEEN ? "\nStart the recording before the chip is set up." : "";
    g_ptr_array_add(
        warnings, g_strdup_printf("%s.%s: %zu %s left out: %s%s", column->device, column->field->id,
                                  count, count == 1 ? "reading is" : "readings are", why, remedy));
}

GPtrArray *mux_readings_table_list_warnings(const MuxReadingsTable *table)
{
    g_return_val_if_fail(table, NULL);
    GPtrArray *warnings = g_ptr_array_new_with_free_func(g_free);
    g_autoptr(GPtrArray) columns = list_columns(table);
    for (size_t i = 0; i < columns->len; i++) {
        const Column *column = columns->pdata[i];
        for (MuxReadingProblem doubt = MUX_READING_KNOWN + 1; doubt < N_DOUBTS; doubt++)
            add_missing_reading_warning(column, doubt, warnings);
        if (column->assumption)
            g_ptr_array_add(warnings, g_strdup_printf("%s.%s: %s", column->device,
                                                      column->field->id, column->assumption));
    }
    if (table->n_gaps)
        g_ptr_array_add(warnings,
                        g_strdup_printf("the recording has %zu %s, so readings may be missing",
                                        table->n_gaps, table->n_gaps == 1 ? "gap" : "gaps"));
    return warnings;
}

bool mux_readings_table_write_csv(const MuxReadingsTable *table, MuxTextSink sink, void *data,
                                  GError **error)
{
    g_return_val_if_fail(table && sink, false);
    g_autoptr(GPtrArray) columns = list_columns(table);
    g_autoptr(MuxReadingsCsv) csv = mux_readings_csv_new();
    for (size_t i = 0; i < columns->len; i++) {
        const Column *column = columns->pdata[i];
        mux_readings_csv_add_column(csv, column->device, column->field);
    }
    g_autoptr(GString) text = g_string_new(NULL);
    mux_readings_csv_print_header(csv, text);
    for (size_t i = 0; i < table->samples->len; i++) {
        const Sample *sample = &g_array_index(table->samples, Sample, i);
        unsigned index = 0;
        g_ptr_array_find(columns, sample->column, &index);
        mux_readings_csv_add(csv, index, sample->elapsed_ns, sample->number, text);
        if (text->len < WRITE_SIZE)
            continue;
        if (!sink(text->str, text->len, data, error))
            return false;
        g_string_truncate(text, 0);
    }
    mux_readings_csv_finish(csv, text);
    return sink(text->str, text->len, data, error);
}

/* Adds each sample as [time, number]. The number is formatted as in the CSV. */
static void add_samples(const MuxReadingsTable *table, const Column *column, GString *json)
{
    g_autoptr(GString) number = g_string_new(NULL);
    mux_json_open(json, "samples", '[');
    for (size_t i = 0; i < table->samples->len; i++) {
        const Sample *sample = &g_array_index(table->samples, Sample, i);
        if (sample->column != column)
            continue;
        const bool has_time = sample->elapsed_ns != MUX_READINGS_NO_TIME;
        mux_reading_print_number(column->field, sample->number, g_string_truncate(number, 0));
        mux_json_open(json, NULL, '[');
        mux_json_add_real(json, NULL, has_time ? (double)sample->elapsed_ns / NS_PER_S : NAN);
        mux_json_add_real(json, NULL, g_ascii_strtod(number->str, NULL));
        mux_json_close(json, ']');
    }
    mux_json_close(json, ']');
}

void mux_readings_table_add_json(const MuxReadingsTable *table, GString *json)
{
    g_return_if_fail(table && json);
    g_autoptr(GPtrArray) columns = list_columns(table);
    mux_json_open(json, "fields", '[');
    for (size_t i = 0; i < columns->len; i++) {
        const Column *column = columns->pdata[i];
        mux_json_open(json, NULL, '{');
        mux_json_add_text(json, "device", column->device);
        mux_json_add_text(json, "field", column->field->id);
        mux_json_add_text(json, "unit", mux_reading_unit(column->field));
        add_samples(table, column, json);
        mux_json_close(json, '}');
    }
    mux_json_close(json, ']');
}

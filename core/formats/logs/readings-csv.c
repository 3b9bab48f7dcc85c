#include "formats/logs/readings-csv.h"

#include "log/readings.h"

#include <inttypes.h>
#include <math.h>
#include <string.h>

#define NS_PER_US 1000

struct MuxReadingsCsv {
    GString *header;
    GPtrArray *fields; /* a list of const MuxField, one for each column */
    /* The numbers of the row that mux_readings_csv_add is filling. */
    GArray *numbers; /* of double */
    bool has_row;
    int64_t row_ns;
};

MuxReadingsCsv *mux_readings_csv_new(void)
{
    MuxReadingsCsv *csv = g_new(MuxReadingsCsv, 1);
    *csv = (MuxReadingsCsv){ .header = g_string_new("time (s)"),
                             .fields = g_ptr_array_new(),
                             .numbers = g_array_new(FALSE, FALSE, sizeof(double)) };
    return csv;
}

void mux_readings_csv_free(MuxReadingsCsv *csv)
{
    if (!csv)
        return;
    g_string_free(csv->header, TRUE);
    g_ptr_array_unref(csv->fields);
    g_array_unref(csv->numbers);
    g_free(csv);
}

size_t mux_readings_csv_add_column(MuxReadingsCsv *csv, const char *device, const MuxField *field)
{
    g_return_val_if_fail(csv && device && field, 0);
    g_autoptr(GString) title = g_string_new(NULL);
    /* An apostrophe keeps a spreadsheet from reading the name as a formula. */
    if (*device && strchr("=+-@", *device))
        g_string_append_c(title, '\'');
    g_string_append_printf(title, "%s.%s", device, field->id);
    if (*mux_reading_unit(field))
        g_string_append_printf(title, " (%s)", mux_reading_unit(field));
    const char *quote = strpbrk(title->str, ",\"\r\n") ? "\"" : "";
    g_string_replace(title, "\"", "\"\"", 0);
    g_string_append_printf(csv->header, ",%s%s%s", quote, title->str, quote);

    const double empty = NAN;
    g_array_append_val(csv->numbers, empty);
    g_ptr_array_add(csv->fields, (gpointer)field);
    return csv->fields->len - 1;
}

void mux_readings_csv_print_header(const MuxReadingsCsv *csv, GString *out)
{
    g_return_if_fail(csv && out);
    g_string_append_c(g_string_append(out, csv->header->str), '\n');
}

void mux_readings_csv_print_row(const MuxReadingsCsv *csv, int64_t elapsed_ns,
                                const double *numbers, GString *out)
{
    g_return_if_fail(csv && out);
    if (elapsed_ns != MUX_READINGS_NO_TIME) {
        const int64_t us = ABS(elapsed_ns / NS_PER_US);
        g_string_append_printf(out, "%s%" PRId64 ".%06" PRId64, elapsed_ns < 0 && us ? "-" : "",
                               us / G_USEC_PER_SEC, us % G_USEC_PER_SEC);
    }
    for (size_t i = 0; i < csv->fields->len; i++) {
        g_string_append_c(out, ',');
        if (!isnan(numbers[i]))
            mux_reading_print_number(csv->fields->pdata[i], numbers[i], out);
    }
    g_string_append_c(out, '\n');
}

void mux_readings_csv_finish(MuxReadingsCsv *csv, GString *out)
{
    g_return_if_fail(csv && out);
    if (!csv->has_row)
        return;
    double *numbers = &g_array_index(csv->numbers, double, 0);
    mux_readings_csv_print_row(csv, csv->row_ns, numbers, out);
    for (size_t i = 0; i < csv->numbers->len; i++)
        numbers[i] = NAN;
    csv->has_row = false;
}

void mux_readings_csv_add(MuxReadingsCsv *csv, size_t column, int64_t elapsed_ns, double number,
                          GString *out)
{
    g_return_if_fail(csv && column < csv->numbers->len && out);
    if (isnan(number))
        return;
    double *cell = &g_array_index(csv->numbers, double, column);
    const bool is_near = elapsed_ns >= csv->row_ns &&
                         (uint64_t)elapsed_ns - (uint64_t)csv->row_ns < MUX_READINGS_ROW_NS;
    if (!is_near || !isnan(*cell))
        mux_readings_csv_finish(csv, out);
    if (!csv->has_row)
        csv->row_ns = elapsed_ns;
    csv->has_row = true;
    *cell = number;
}

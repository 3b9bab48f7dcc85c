/* muxctl readings: live readings as CSV. */
#include "../cli.h"

#include "bench/sample.h"
#include "formats/logs/readings-csv.h"
#include "i2c/bus.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

#define DEFAULT_HZ 10.0
#define LEAST_NUMBER 0.001
#define MOST_SECONDS 1e9
/* A pause in microseconds, used with `--rate max`. muxctl pauses for this long after a batch of
 * reads that gave no reading. It is also the longest pause that keeps the simulator from running
 * ahead of the real clock. */
#define IDLE_US 10000

static char *rate_text, *seconds_text;

typedef struct {
    double hz; /* the rate of readings; INFINITY means as fast as possible */
    double seconds;
    GPtrArray *devices; /* a list of MuxDevice, one for each column */
    GPtrArray *ids;     /* the ids of the columns' fields; ends with NULL */
    MuxReadingsCsv *csv;
    size_t n_rows;
    int64_t first_row_ns;
} Table;

static void free_table_members(Table *table)
{
    g_ptr_array_unref(table->devices);
    g_ptr_array_unref(table->ids);
    mux_readings_csv_free(table->csv);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Table, free_table_members)

static bool parse_number(const char *text, double most, double *number)
{
    char *end;
    *number = g_ascii_strtod(text, &end);
    return !*end && *number >= LEAST_NUMBER && *number <= most;
}

static bool parse_options(const MuxCli *cli, Table *table, GError **error)
{
    if (cli->json)
        return mux_fail(error, MUX_ERROR_INPUT,
                        "muxctl readings prints CSV, and has no --json option\n"
                        "For JSON, use muxctl status --watch.");
    if (g_strcmp0(rate_text, "max") == 0)
        table->hz = INFINITY;
    else if (rate_text && !parse_number(rate_text, MUX_SAMPLE_MOST_HZ, &table->hz))
        return mux_fail(error, MUX_ERROR_INPUT,
                        "--rate cannot be \"%s\"\nGive a plain number from %g to %d, or max.",
                        rate_text, LEAST_NUMBER, MUX_SAMPLE_MOST_HZ);
    if (seconds_text && !parse_number(seconds_text, MOST_SECONDS, &table->seconds))
        return mux_fail(error, MUX_ERROR_INPUT,
                        "--seconds cannot be \"%s\"\nGive a plain number, such as 2 or 0.5.",
                        seconds_text);
    return true;
}

/* Parses "DEVICE.FIELD", and returns the field. `*device` receives a copy of the DEVICE part, which
 * the caller must free. */
static const MuxField *find_field(MuxCli *cli, const char *text, char **device, GError **error)
{
    const char *dot = strrchr(text, '.');
    if (!dot || dot == text || !dot[1]) {
        mux_fail(error, MUX_ERROR_INPUT,
                 "\"%s\" is not DEVICE.FIELD\n"
                 "Put a dot between the device and the field, as in supply.current. muxctl status "
                 "DEVICE shows the fields.",
                 text);
        return NULL;
    }
    *device = g_strndup(text, (size_t)(dot - text));
    const MuxChip *chip = mux_cli_find_chip(cli, *device, error);
    return chip ? mux_find_readable_status_field(chip, dot + 1, error) : NULL;
}

/* Check all names first, so that a typing mistake is reported before the adapter is opened. */
static bool add_columns(MuxCli *cli, const char *const *texts, Table *table, GError **error)
{
    g_autoptr(GPtrArray) names = g_ptr_array_new_with_free_func(g_free);
    for (const char *const *text = texts; *text; text++) {
        g_autofree char *name = NULL;
        const MuxField *field = find_field(cli, *text, &name, error);
        if (!field)
            return false;
        mux_readings_csv_add_column(table->csv, name, field);
        g_ptr_array_add(table->ids, field->id);
        g_ptr_array_add(names, g_steal_pointer(&name));
    }
    g_ptr_array_add(table->ids, NULL);
    if (!mux_cli_open_adapter_and_log(cli, error))
        return false;
    for (size_t i = 0; i < names->len; i++) {
        MuxDevice *device = mux_bench_find_device(cli->bench, names->pdata[i], cli->via, error);
        if (!device)
            return false;
        g_ptr_array_add(table->devices, device);
    }
    return true;
}

/* Adds a row for one round of samples, with the time of the earliest sample. A round in which no
 * reading succeeded gives no row. */
static void add_row(Table *table, const MuxSample *round, GString *out)
{
    g_autofree double *numbers = g_new(double, table->devices->len);
    int64_t time_ns = INT64_MAX;
    for (size_t i = 0; i < table->devices->len; i++) {
        numbers[i] = round[i].number;
        if (!isnan(numbers[i]))
            time_ns = MIN(time_ns, round[i].time_ns);
    }
    if (time_ns == INT64_MAX)
        return;
    if (table->n_rows++ == 0)
        table->first_row_ns = time_ns;
    mux_readings_csv_print_row(table->csv, time_ns - table->first_row_ns, numbers, out);
}

/* Prints a CSV row for each round of samples. Returns whether it printed any row. */
static bool print_rows(Table *table, const GArray *samples)
{
    g_autoptr(GString) rows = g_string_new(NULL);
    for (size_t i = 0; i < samples->len; i += table->devices->len)
        add_row(table, &g_array_index(samples, MuxSample, i), rows);
    fputs(rows->str, stdout);
    return rows->len > 0;
}

/* The simulator answers at once, but stamps each sample with the time that a real bus would need.
 * This returns how many microseconds the last sample's time is ahead of the real clock. */
static int64_t get_us_until_time_of_last_sample(const GArray *samples)
{
    const MuxSample *last = &g_array_index(samples, MuxSample, samples->len - 1);
    const int64_t lead_us = last->time_ns / 1000 - g_get_real_time();
    return CLAMP(lead_us, 0, IDLE_US);
}

static bool print_readings(MuxCli *cli, Table *table, GError **error)
{
    const bool is_burst = isinf(table->hz);
    const char *const *ids = (const char *const *)table->ids->pdata;
    const int64_t period_us = (int64_t)ceil(G_USEC_PER_SEC / table->hz);
    int64_t due_us = g_get_monotonic_time();
    const int64_t end_us = due_us + (int64_t)(table->seconds * G_USEC_PER_SEC);
    for (bool is_first = true; due_us < end_us; is_first = false) {
        const int64_t wait_us = MAX(due_us - g_get_monotonic_time(), 0);
        if (!mux_bus_pause((uint32_t)wait_us, cli->cancellable, error))
            return false;
        g_autoptr(GArray) samples =
            mux_bench_sample_readings(cli->bench, table->devices, ids, is_burst, error);
        if (!samples)
            return false;
        if (is_first) {
            g_autoptr(GString) header = g_string_new(NULL);
            mux_readings_csv_print_header(table->csv, header);
            fputs(header->str, stdout);
        }
        const bool has_rows = print_rows(table, samples);
        if (!mux_cli_flush_output(error))
            return false;
        const int64_t now_us = g_get_monotonic_time();
        if (is_burst)
            due_us = now_us + (has_rows ? get_us_until_time_of_last_sample(samples) : IDLE_US);
        else
            due_us = MAX(due_us + period_us, now_us);
    }
    return true;
}

static MuxExit run_readings(MuxCli *cli, const char *const *args, GError **error)
{
    g_auto(Table) table = { .hz = DEFAULT_HZ,
                            .seconds = MOST_SECONDS,
                            .devices = mux_devices_new(),
                            .ids = g_ptr_array_new(),
                            .csv = mux_readings_csv_new() };
    if (!parse_options(cli, &table, error) || !add_columns(cli, args, &table, error))
        return MUX_EXIT_FAILED;
    cli->runs_until_stopped = true;
    if (!print_readings(cli, &table, error) &&
        g_error_matches(*error, G_IO_ERROR, G_IO_ERROR_CANCELLED))
        g_clear_error(error);
    else if (!*error && table.n_rows == 0)
        return MUX_EXIT_FAILED; /* the bench has already warned why there was no reading */
    return MUX_EXIT_DONE;
}

static const GOptionEntry options[] = {
    { .long_name = "rate",
      .arg = G_OPTION_ARG_STRING,
      .arg_data = &rate_text,
      .description =
          "rows per second, up to 1000, or \"max\" for as many as the bus allows (default: 10)",
      .arg_description = "HZ|max" },
    { .long_name = "seconds",
      .arg = G_OPTION_ARG_STRING,
      .arg_data = &seconds_text,
      .description = "stop after this many seconds (default: run until Ctrl-C)",
      .arg_description = "N" },
    { NULL },
};

const MuxCliCommand mux_command_readings = {
    .name = "readings",
    .arguments = "DEVICE.FIELD...",
    .summary = "print status fields over time, as CSV",
    .help =
        "A row has the time in seconds, and a plain number for each field. The units are in the\n"
        "header. A reading outside the board's limits gives a warning.\n\n"
        "  muxctl readings supply.current --rate max --seconds 5 > current.csv",
    .options = options,
    .min_args = 1,
    .max_args = -1,
    .run = run_readings,
};

/* muxctl log: shows or converts a log or a capture. */
#include "compare.h"
#include "log-readings.h"
#include "rows.h"
#include "timing.h"

#include "bench/follow.h"
#include "formats/input/rows.h"
#include "formats/scripts/script.h"

#include <stdio.h>
#include <unistd.h>

#define PROGRESS_DELAY_US (300 * G_TIME_SPAN_MILLISECOND)

static GStrv chips;
static MuxCompareOptions comparing;
static char *format, *output, *scl, *sda, *bus, *addresses, *glitch;
static gboolean force, timing, readings;

static const GOptionEntry options[] = {
    { "chip", 0, 0, G_OPTION_ARG_FILENAME_ARRAY, &chips, MUX_ROWS_CHIP_HELP, "CHIP" },
    { "format", 0, 0, G_OPTION_ARG_STRING, &format, MUX_ROWS_FORMAT_HELP, "text|wire" },
    { "output", 'o', 0, G_OPTION_ARG_FILENAME, &output,
      "convert the recording to this .csv, .pcapng, .vcd, .i2c or .txt file", "OUT" },
    { "force", 0, 0, G_OPTION_ARG_NONE, &force, "replace OUT if it exists" },
    { "compare", 0, 0, G_OPTION_ARG_FILENAME, &comparing.bad_path,
      "compare FILE, a recording of a good unit, with the recording BAD", "BAD" },
    { "count", 0, 0, G_OPTION_ARG_STRING_ARRAY, &comparing.counts,
      "also compare details that are normally ignored; a comma-separated list of: times, polls, "
      "retries, measured (measured values)",
      "WHAT" },
    { "limit", 0, 0, G_OPTION_ARG_STRING, &comparing.limit,
      "show at most N differences (default: 200; 0: all)", "N" },
    { "scl", 0, 0, G_OPTION_ARG_STRING, &scl, "a capture's clock channel", "CHANNEL" },
    { "sda", 0, 0, G_OPTION_ARG_STRING, &sda, "a capture's data channel", "CHANNEL" },
    { "bus", 0, 0, G_OPTION_ARG_STRING, &bus, "if the file has several buses, show this one",
      "NAME" },
    { "addresses", 0, 0, G_OPTION_ARG_STRING, &addresses,
      "whether the file's addresses have 7 or 8 bits", "7|8" },
    { "glitch", 0, 0, G_OPTION_ARG_STRING, &glitch,
      "ignore spikes of up to this length (default: 50ns)", "TIME" },
    { "timing", 0, 0, G_OPTION_ARG_NONE, &timing, "show a capture's timing instead of its rows" },
    { "readings", 0, 0, G_OPTION_ARG_NONE, &readings,
      "print the recording's measurements as CSV, instead of its rows" },
    { NULL },
};

typedef struct {
    MuxRows rows;
    GPtrArray *devices;
    MuxReadOptions how;
    MuxFileInfo info;
    MuxLogWriter *writer;
    MuxReadingsTable *readings;
    uint64_t written;
    GError *failure; /* an error while writing the output; it stops the reading of the input */
    int64_t start_us;
    bool progress_shown;
} Job;

static void show_progress(double fraction, void *data)
{
    Job *job = data;
    if (g_get_monotonic_time() - job->start_us < PROGRESS_DELAY_US)
        return;
    fprintf(stderr, "\rReading: %3.0f%%", 100 * fraction);
    job->progress_shown = true;
}

static void hide_progress(Job *job)
{
    if (job->progress_shown)
        fputs("\r\033[K", stderr);
    job->progress_shown = false;
}

static void on_notice(const char *text, void *data)
{
    hide_progress(data);
    mux_cli_print_message("%s", text);
}

static void on_log_entry(const MuxEntry *entry, void *data)
{
    Job *job = data;
    if (job->failure || timing)
        return;
    if (job->readings) {
        mux_readings_table_add(job->readings, entry);
    } else if (job->writer) {
        job->written += mux_log_writer_add(job->writer, entry, &job->failure);
    } else {
        if (!entry->txn)
            hide_progress(job);
        mux_rows_print(&job->rows, entry);
        if (ferror(stdout))
            mux_cli_flush_output(&job->failure);
    }
    if (job->failure)
        g_cancellable_cancel(job->rows.cli->cancellable);
}

static bool read_recording_and_output_rows(MuxCli *cli, const char *path, Job *job, GError **error)
{
    g_ptr_array_unref(mux_decode_recording_with_board(path, &job->how, cli->board, job->devices,
                                                      on_log_entry, job, error));
    const bool read = !*error;
    hide_progress(job);
    /* Tell the user which file format was detected, unless it is muxbench's own log. */
    if (job->info.format && !g_str_equal(job->info.format_id, "log"))
        mux_cli_print_message("format: %s", job->info.format);
    if (!job->failure)
        return read;
    g_clear_error(error);
    g_propagate_error(error, job->failure);
    return false;
}

static MuxLogWriter *open_output(const MuxRows *rows, GError **error)
{
    if (rows->style == MUX_ROWS_WIRE && !g_str_has_suffix(output, ".txt")) {
        mux_fail(
            error, MUX_ERROR_INPUT,
            "--format wire cannot be used with the output file %s\n"
            "A file's extension selects its format. For wire notation, end the name with .txt.",
            output);
        return NULL;
    }
    MuxLogWriter *writer = mux_log_writer_open(output, MUX_LOG_EXPORT, force, error);
    if (g_error_matches(*error, MUX_ERROR, MUX_ERROR_EXISTS)) {
        g_clear_error(error);
        mux_fail(error, MUX_ERROR_EXISTS,
                 "%s already exists\nChoose another name, or add --force to replace it.", output);
    }
    return writer;
}

static void collect_devices_and_pins_of_entry(const MuxEntry *entry, void *writer)
{
    if (entry->kind == MUX_ENTRY_PIN)
        mux_log_writer_add_pin(writer, entry->pin.name);
}

/* Reads the file a first time, to find its devices and pins. Some output formats need them before
 * the first row. A pipe is skipped, because it cannot be read twice. Errors are left for the second
 * reading. */
static void find_devices_and_pins(const char *path, const Job *job)
{
    const MuxBoard *board = job->rows.cli->board;
    if (board) {
        g_autoptr(GPtrArray) on_board = mux_board_copy_devices_with_states(board, NULL);
        mux_log_writer_add_devices(job->writer, on_board);
    }
    mux_log_writer_add_devices(job->writer, job->devices);
    if (!g_file_test(path, G_FILE_TEST_IS_REGULAR) || g_str_equal(path, "-"))
        return;
    MuxReadOptions silent = job->how;
    silent.info = NULL;
    silent.notice = NULL;
    g_autoptr(GError) ignored = NULL;
    g_autoptr(GPtrArray) devices =
        mux_decode_recording_with_board(path, &silent, board, job->devices,
                                        collect_devices_and_pins_of_entry, job->writer, &ignored);
    mux_log_writer_add_devices(job->writer, devices);
}

static void convert_file(MuxCli *cli, const char *path, Job *job, GError **error)
{
    g_autoptr(MuxLogWriter) writer = open_output(&job->rows, error);
    job->writer = writer;
    if (writer && (mux_log_writer_needs_device_list_first(writer) ||
                   mux_log_writer_needs_pin_list_first(writer)))
        find_devices_and_pins(path, job);
    if (!writer || !read_recording_and_output_rows(cli, path, job, error) ||
        !mux_log_writer_close(writer, error))
        return;
    g_autofree char *loss = mux_log_writer_describe_what_format_omits(writer);
    if (loss)
        mux_cli_print_message("%s", loss);
    if (!cli->json)
        return;
    g_autoptr(GString) json = g_string_new(NULL);
    mux_json_open(json, NULL, '{');
    mux_json_add_text(json, "file", output);
    mux_json_add_int(json, "rows", (int64_t)job->written);
    mux_json_add_text(json, "loss", loss);
    mux_json_close(json, '}');
    mux_json_print(json);
}

static void show_timing(MuxCli *cli, const char *path, Job *job, GError **error)
{
    const bool whole = read_recording_and_output_rows(cli, path, job, error);
    if (job->info.timing)
        mux_print_timing(&job->info, cli->json);
    else if (whole && job->info.is_reconstructed)
        mux_fail(error, MUX_ERROR_INPUT,
                 "%s: muxbench reconstructed this waveform from a log, so it has no real timing\n"
                 "Use --timing on a capture from a logic analyser or an oscilloscope.",
                 path);
    else if (whole)
        mux_fail(error, MUX_ERROR_INPUT,
                 "%s: --timing needs the samples of SCL and SDA, and their times\n"
                 "Save the capture as .sr, as .vcd, or as samples in CSV, with its sample rate.",
                 path);
}

static MuxExit compare_files(MuxCli *cli, const char *path, Job *job, GError **error)
{
    const MuxCompareRequest request = { .paths = { path, comparing.bad_path },
                                        .options = job->how,
                                        .board = cli->board,
                                        .devices = job->devices,
                                        .flags = comparing.flags };
    g_autoptr(MuxComparison) comparison = mux_compare_files(&request, error);
    hide_progress(job);
    if (!comparison)
        return MUX_EXIT_FAILED;
    mux_print_comparison(comparison, request.paths, comparing.max_shown, cli->json);
    return mux_comparison_differs(comparison) ? MUX_EXIT_DIFFERENT : MUX_EXIT_DONE;
}

/* Prints the readings in a log. The first of `args` is the file, and the others name the fields. */
static void show_readings(MuxCli *cli, const char *const *args, Job *job, GError **error)
{
    g_autoptr(MuxFileDraft) draft = output ? mux_log_readings_open(output, force, error) : NULL;
    if (output && !draft)
        return;
    g_autoptr(MuxReadingsTable) table = mux_readings_table_new(args + 1);
    job->readings = table;
    if (read_recording_and_output_rows(cli, args[0], job, error)) {
        if (mux_readings_table_check_has_wanted_fields(table, args[0], error))
            mux_log_readings_write(cli, table, draft, error);
        return;
    }
    /* In a damaged file, the readings before the damage are still valid. */
    const bool is_damaged = g_error_matches(*error, MUX_ERROR, MUX_ERROR_INPUT);
    g_autoptr(GError) ignored = NULL;
    if (is_damaged && !draft && mux_readings_table_check_has_wanted_fields(table, args[0], NULL))
        mux_log_readings_write(cli, table, NULL, &ignored);
}

static bool check_readings_usage(const char *const *args, GError **error)
{
    if (!readings && args[1])
        return mux_fail(error, MUX_ERROR_INPUT,
                        "\"%s\" is one argument too many\n"
                        "Give only one file. Field names are allowed only with --readings.",
                        args[1]);
    const char *other_view = timing ? "--timing" : format ? "--format" : NULL;
    if (comparing.bad_path)
        other_view = "--compare";
    if (readings && other_view)
        return mux_fail(error, MUX_ERROR_INPUT,
                        "--readings cannot be used together with %s\n"
                        "Run the command once for each option.",
                        other_view);
    return true;
}

static bool needs_progress_line(void)
{
    /* If the rows go to the terminal, they already show the progress. */
    const bool prints_rows = !output && !timing && !readings && !comparing.bad_path;
    return isatty(STDERR_FILENO) && (!prints_rows || !isatty(STDOUT_FILENO));
}

static bool check_options(MuxCli *cli, Job *job, GError **error)
{
    job->how = (MuxReadOptions){ .scl = scl,
                                 .sda = sda,
                                 .bus = bus,
                                 .catalog = cli->catalog,
                                 .info = &job->info,
                                 .wants_timing = timing,
                                 .progress = needs_progress_line() ? show_progress : NULL,
                                 .notice = on_notice,
                                 .data = job,
                                 .cancellable = cli->cancellable };
    if (cli->log_path)
        return mux_fail(error, MUX_ERROR_INPUT,
                        "--log records live bus traffic, but this command only reads a file\n"
                        "To convert the file, use -o %s.",
                        cli->log_path);
    if (timing && output)
        return mux_fail(error, MUX_ERROR_INPUT,
                        "--timing cannot be used together with -o\n"
                        "Run the command once for each option.");
    if (comparing.bad_path && (output || timing || format))
        return mux_fail(error, MUX_ERROR_INPUT,
                        "--compare cannot be used together with -o, --format or --timing\n"
                        "Run the command once for each option.");
    if (addresses && !g_str_equal(addresses, "7") && !g_str_equal(addresses, "8"))
        return mux_fail(error, MUX_ERROR_INPUT,
                        "--addresses takes 7 or 8, not \"%s\"\n"
                        "Use 8 if the file's addresses include the read bit.",
                        addresses);
    job->how.address_bits = addresses ? (unsigned)g_ascii_digit_value(*addresses) : 0;
    return mux_parse_glitch_option(glitch, &job->how.glitch_ns, error);
}

static MuxExit run_log(MuxCli *cli, const char *const *args, GError **error)
{
    Job job = { .start_us = g_get_monotonic_time() };
    if (!check_readings_usage(args, error) || !check_options(cli, &job, error) ||
        !mux_rows_init(&job.rows, cli, format, error))
        return MUX_EXIT_USAGE;
    if (!mux_check_compare_options(&comparing, args[0], error))
        return MUX_EXIT_USAGE;
    g_autoptr(GPtrArray) devices =
        mux_cli_find_devices_without_bus(cli, (const char *const *)chips, error);
    job.devices = devices;
    if (!devices)
        return MUX_EXIT_USAGE;
    mux_cli_make_signals_cancel_work(cli);
    if (comparing.bad_path)
        return compare_files(cli, args[0], &job, error);
    if (readings)
        show_readings(cli, args, &job, error);
    else if (output)
        convert_file(cli, args[0], &job, error);
    else if (timing)
        show_timing(cli, args[0], &job, error);
    else if (read_recording_and_output_rows(cli, args[0], &job, error))
        mux_rows_suggest_chip_option(&job.rows);
    if (*error && !job.info.format_id && g_file_test(args[0], G_FILE_TEST_IS_REGULAR) &&
        mux_script_detect_format_of_file(args[0])) {
        g_autofree char *cause = (*error)->message;
        (*error)->message =
            g_strconcat(cause,
                        "\n"
                        "The file looks like a script: muxctl run -n shows its bytes.",
                        NULL);
    }
    mux_file_info_clear(&job.info);
    return MUX_EXIT_DONE;
}

const MuxCliCommand mux_command_log = {
    .name = "log",
    .arguments = "FILE [DEVICE.FIELD...]",
    .summary = "show or convert a log, or a logic analyser's capture",
    .help =
        "FILE may be a muxbench log, an export from Saleae, sigrok or an oscilloscope, a VCD, a\n"
        "pcap, a Linux ftrace or the output of i2cdump. muxctl detects the format. A FILE of -\n"
        "means standard input.\n"
        "In a capture, muxctl finds SCL and SDA by their channel names, or else by their signals.\n"
        "A muxbench log names its own chips. For any other file, name the chips with --chip or\n"
        "--board.\n"
        "With --json, each row is printed as one JSON object on its own line.\n"
        "--readings prints the fields that you name, or else every measured field.\n\n"
        "  muxctl log boot.sr --chip CHIP@0x4a\n"
        "  muxctl log boot.sr --board rack.yaml\n"
        "  muxctl log boot.vcd --timing\n"
        "  muxctl log good.csv --compare bad.sr   # exits with 3 if they differ\n"
        "  muxctl log bus.csv --readings supply.current\n"
        "  muxctl log bus.csv -o bus.pcapng",
    .options = options,
    .min_args = 1,
    .max_args = -1,
    .run = run_log,
};

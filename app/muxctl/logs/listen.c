/* muxctl listen: shows the traffic of another controller on the bus. */
#include "rows.h"

#include <inttypes.h>

#define MOST_SECONDS 4e6

static GStrv chips;
static char *format, *seconds, *glitch;

static const GOptionEntry options[] = {
    { "seconds", 0, 0, G_OPTION_ARG_STRING, &seconds,
      "stop after this many seconds (default: run until Ctrl-C)", "N" },
    { "chip", 0, 0, G_OPTION_ARG_FILENAME_ARRAY, &chips, MUX_ROWS_CHIP_HELP, "CHIP" },
    { "format", 0, 0, G_OPTION_ARG_STRING, &format, MUX_ROWS_FORMAT_HELP, "text|wire" },
    { "glitch", 0, 0, G_OPTION_ARG_STRING, &glitch,
      "ignore spikes of up to this length (default: 250ns)", "TIME" },
    { NULL },
};

static bool parse_seconds(uint32_t *limit_ms, GError **error)
{
    if (!seconds)
        return true;
    char *end = NULL;
    const double span = g_ascii_strtod(seconds, &end);
    if (*end || !(span > 0 && span <= 1e9))
        return mux_fail(error, MUX_ERROR_INPUT,
                        "\"%s\" is not a number of seconds\n"
                        "Give a number above 0, such as 10 or 0.5.",
                        seconds);
    *limit_ms = (uint32_t)(MIN(span, MOST_SECONDS) * 1000) + 1;
    return true;
}

static void on_log_entry(const MuxEntry *entry, void *data)
{
    MuxRows *rows = data;
    mux_rows_print(rows, entry);
    /* If standard output fails, listening stops, unless a log file is still being recorded. main()
     * reports the failure at the end. */
    if (!mux_cli_flush_output(NULL) && (!rows->cli->log || rows->cli->log_failed))
        g_cancellable_cancel(rows->cli->cancellable);
}

static void print_totals(const MuxRows *rows)
{
    mux_cli_print_message(
        "heard %" PRIu64 " transaction%s, with %" PRIu64 " gap%s%s", rows->transactions,
        rows->transactions == 1 ? "" : "s", rows->gaps, rows->gaps == 1 ? "" : "s",
        rows->transactions
            ? ""
            : "\nIf there was traffic, check that SCL is on D0, SDA is on D2 and the "
              "grounds are joined.");
    mux_rows_suggest_chip_option(rows);
}

static MuxExit run_listen(MuxCli *cli, const char *const *args, GError **error)
{
    MuxRows rows;
    uint32_t limit_ms = 0;
    int64_t glitch_ns = 0;
    if (!parse_seconds(&limit_ms, error) || !mux_parse_glitch_option(glitch, &glitch_ns, error) ||
        !mux_rows_init(&rows, cli, format, error))
        return MUX_EXIT_USAGE;
    for (GStrv chip = chips; chip && *chip; chip++)
        if (!mux_cli_find_chip(cli, *chip, error))
            return MUX_EXIT_USAGE;
    g_autoptr(GPtrArray) devices =
        mux_cli_start_log(cli, error) && mux_cli_open_bench(cli, error)
            ? mux_bench_find_distinct_devices(cli->bench, (const char *const *)chips, cli->via,
                                              false, error)
            : NULL;
    if (!devices)
        return MUX_EXIT_FAILED;

    cli->runs_until_stopped = true;
    cli->on_entry = on_log_entry;
    cli->on_entry_data = &rows;
    const bool ended = mux_bench_listen(cli->bench, devices, limit_ms, glitch_ns, error);
    cli->on_entry = NULL;
    cli->on_entry_data = NULL;
    if (ended)
        print_totals(&rows);
    return MUX_EXIT_DONE;
}

const MuxCliCommand mux_command_listen = {
    .name = "listen",
    .arguments = "",
    .summary = "show another controller's traffic, without driving SCL or SDA",
    .help =
        "The FTDI adapter only watches the bus; its wiring stays the same. It takes 4 million\n"
        "samples a second, which is enough for 400 kHz. If samples are lost, muxctl reports a gap\n"
        "and waits for the next START. muxctl remembers the settings that the other controller\n"
        "wrote, and later get and set commands start from them. Ctrl-C ends listening.\n"
        "A pulse of one sample is ignored as a spike. Above 400 kHz, give --glitch 0.\n"
        "With --json each row is an object on a line of its own.\n\n"
        "  muxctl listen --chip CHIP@0x4a --seconds 10 --log boot.csv",
    .options = options,
    .run = run_listen,
};

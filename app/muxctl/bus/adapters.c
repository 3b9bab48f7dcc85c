/* muxctl adapters and muxctl doctor: finding an adapter, and checking what is wired to it. */
#include "../presets/common.h"

#include "adapters.h"
#include "base/files.h"
#include "bench/wiring-report.h"

#include <stdio.h>

static void print_indented(const char *text, int indent)
{
    g_auto(GStrv) lines = g_strsplit(text, "\n", -1);
    for (char **line = lines; *line; line++)
        printf("%*s%s\n", indent, "", *line);
}

static void print_adapters_json(const GPtrArray *adapters)
{
    g_autoptr(GString) json = g_string_new(NULL);
    mux_json_open(json, NULL, '{');
    mux_json_open(json, "adapters", '[');
    for (size_t i = 0; i < adapters->len; i++) {
        const MuxAdapter *adapter = adapters->pdata[i];
        mux_json_open(json, NULL, '{');
        mux_json_add_text(json, "id", adapter->id);
        mux_json_add_text(json, "label", adapter->label);
        mux_json_add_flag(json, "automatic", adapter->automatic);
        mux_json_add_text(json, "problem", adapter->problem);
        mux_json_close(json, '}');
    }
    mux_json_close(json, ']');
    mux_json_close(json, '}');
    mux_json_print(json);
}

static MuxExit run_adapters(MuxCli *cli, const char *const *args, GError **error)
{
    g_autoptr(GPtrArray) adapters = mux_get_transport_functions()->list();
    if (cli->json) {
        print_adapters_json(adapters);
        return MUX_EXIT_DONE;
    }
    int width = 0;
    for (size_t i = 0; i < adapters->len; i++)
        width = MAX(width, (int)strlen(((const MuxAdapter *)adapters->pdata[i])->id));
    for (size_t i = 0; i < adapters->len; i++) {
        const MuxAdapter *adapter = adapters->pdata[i];
        printf("%-*s  %s%s\n", width, adapter->id, adapter->label,
               adapter->automatic ? " (chosen by -a ftdi)" : "");
        if (adapter->problem)
            print_indented(adapter->problem, width + 2);
    }
    return MUX_EXIT_DONE;
}

const MuxCliCommand mux_command_adapters = {
    .name = "adapters",
    .arguments = "",
    .summary = "list the adapters",
    .help =
        "Each line starts with the name to give to -a. This command does not open any\n"
        "adapter, so an open serial console keeps working. If an adapter cannot be used, the next\n"
        "line gives the reason.\n\n"
        "Example:\n"
        "  muxctl adapters",
    .run = run_adapters,
};

static char *report_path;
static gboolean force;

static const GOptionEntry doctor_options[] = {
    { .long_name = "report",
      .arg = G_OPTION_ARG_FILENAME,
      .arg_data = &report_path,
      .description = "also save the results and the software versions in a file, for a bug report",
      .arg_description = "FILE" },
    { .long_name = "force",
      .arg = G_OPTION_ARG_NONE,
      .arg_data = &force,
      .description = "replace the file if it exists" },
    { NULL },
};

static void add_measured_values(GString *json, const MuxCheck *check)
{
    mux_json_open(json, "measured", '{');
    for (size_t i = 0; i < check->n_figures; i++)
        mux_json_add_int(json, check->figures[i].key, check->figures[i].value);
    mux_json_close(json, '}');
}

static void print_checks_json(const GPtrArray *checks, bool passed)
{
    g_autoptr(GString) json = g_string_new(NULL);
    mux_json_open(json, NULL, '{');
    mux_json_add_flag(json, "passed", passed);
    mux_json_open(json, "checks", '[');
    for (size_t i = 0; i < checks->len; i++) {
        const MuxCheck *check = checks->pdata[i];
        g_auto(GStrv) parts = g_strsplit(check->detail, "\n", 2);
        mux_json_open(json, NULL, '{');
        mux_json_add_text(json, "id", check->id);
        mux_json_add_text(json, "title", check->title);
        mux_json_add_text(json, "verdict", mux_verdict_name(check->verdict));
        mux_json_add_text(json, "finding", parts[0]);
        mux_json_add_text(json, "remedy", parts[0] ? parts[1] : NULL);
        add_measured_values(json, check);
        mux_json_close(json, '}');
    }
    mux_json_close(json, ']');
    mux_json_close(json, '}');
    mux_json_print(json);
}

static void print_checks(const GPtrArray *checks)
{
    g_autofree char *text = mux_checks_format(checks);
    fputs(text, stdout);
}

static MuxFileDraft *open_report(GError **error)
{
    if (force || !g_file_test(report_path, G_FILE_TEST_EXISTS))
        return mux_file_draft_open(report_path, force ? MUX_SAVE_REPLACE : MUX_SAVE_NEW, error);
    mux_cli_fail_file_exists(report_path, error);
    return NULL;
}

static bool save_report(MuxFileDraft *draft, const GPtrArray *checks, const char *adapter,
                        GError **error)
{
    g_autofree char *text =
        mux_checks_format_report(checks, mux_get_transport_functions(), adapter);
    if (!mux_file_draft_write(draft, text, strlen(text), error) ||
        !mux_file_draft_finish(draft, error))
        return false;
    mux_cli_print_message("saved %s", report_path);
    return true;
}

static const MuxCheck *find_first_failure(const GPtrArray *checks)
{
    for (size_t i = 0; i < checks->len; i++) {
        const MuxCheck *check = checks->pdata[i];
        if (check->verdict == MUX_CHECK_FAILED)
            return check;
    }
    return NULL;
}

static MuxExit run_doctor(MuxCli *cli, const char *const *args, GError **error)
{
    if (!mux_adapter_check_name(cli->adapter, error))
        return MUX_EXIT_USAGE;
    mux_cli_make_signals_cancel_work(cli);
    g_autoptr(MuxFileDraft) draft = report_path ? open_report(error) : NULL;
    if (report_path && !draft)
        return MUX_EXIT_USAGE;
    if (!mux_cli_open_bench(cli, error) && cli->bench)
        return MUX_EXIT_USAGE; /* the bench opened, but the board file did not load */
    /* A missing adapter is not an error here: the first check reports it. */
    g_clear_error(error);
    g_autoptr(GPtrArray) checks = cli->bench ? mux_bench_check_wiring(cli->bench, error)
                                             : mux_get_transport_functions()->doctor(
                                                   cli->adapter, cli->catalog, (MuxPinsInUse){ 0 });
    const char *id = cli->bench ? mux_bench_get_info(cli->bench)->id : cli->adapter;
    if (!checks || (draft && !save_report(draft, checks, id, error)))
        return MUX_EXIT_FAILED;
    const MuxCheck *failed = find_first_failure(checks);
    if (cli->json)
        print_checks_json(checks, !failed);
    else
        print_checks(checks);
    if (failed)
        mux_cli_print_message("%.*s", (int)strcspn(failed->detail, "\n"), failed->detail);
    return failed ? MUX_EXIT_FAILED : MUX_EXIT_DONE;
}

const MuxCliCommand mux_command_doctor = {
    .name = "doctor",
    .arguments = "",
    .summary = "check the adapter and the wiring, step by step",
    .help =
        "Doctor opens and measures the adapter. It checks SCL, SDA and the wire between D1 and "
        "D2,\n"
        "and scans for chips. It writes no register, and changes no pin that you have set.\n"
        "One test measures how fast the adapter can listen. That test makes an FT232H drive its\n"
        "pins C1 and C2. So doctor skips it if you have set a pin, or if the board uses C1 or C2.\n"
        "The exit status is 1 if a check fails.\n"
        "The report has no serial number and no path of your home folder.\n\n"
        "Example:\n"
        "  muxctl doctor --report adapter.txt",
    .options = doctor_options,
    .run = run_doctor,
};

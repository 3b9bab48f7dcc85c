/* muxctl adapters and muxctl doctor: finding an adapter, and checking what is wired to it. */
#include "../cli.h"

#include "adapters.h"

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
    g_autoptr(GPtrArray) adapters = mux_connector()->list();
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
               adapter->automatic ? " (what plain ftdi picks)" : "");
        if (adapter->problem)
            print_indented(adapter->problem, width + 2);
    }
    return MUX_EXIT_DONE;
}

const MuxCommand mux_command_adapters = {
    .name = "adapters",
    .arguments = "",
    .summary = "list the adapters",
    .help = "Each line starts with the name to give to -a. No adapter is claimed, so serial\n"
            "consoles stay as they are. Under one that cannot be used stands the reason.\n\n"
            "Example:\n  muxctl adapters",
    .run = run_adapters,
};

static const char *const verdicts[] = {
    [MUX_CHECK_PASSED] = "passed",
    [MUX_CHECK_WARNING] = "warning",
    [MUX_CHECK_FAILED] = "failed",
    [MUX_CHECK_SKIPPED] = "skipped",
};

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
        mux_json_add_text(json, "verdict", verdicts[check->verdict]);
        mux_json_add_text(json, "finding", parts[0]);
        mux_json_add_text(json, "remedy", parts[0] ? parts[1] : NULL);
        mux_json_close(json, '}');
    }
    mux_json_close(json, ']');
    mux_json_close(json, '}');
    mux_json_print(json);
}

static void print_checks(const GPtrArray *checks)
{
    for (size_t i = 0; i < checks->len; i++) {
        const MuxCheck *check = checks->pdata[i];
        g_auto(GStrv) parts = g_strsplit(check->detail, "\n", 2);
        const int indent = printf("%-8s %-11s ", verdicts[check->verdict], check->title);
        puts(parts[0]);
        if (parts[1])
            print_indented(parts[1], indent);
    }
}

static MuxExit run_doctor(MuxCli *cli, const char *const *args, GError **error)
{
    if (!mux_adapter_check_name(cli->adapter, error))
        return MUX_EXIT_USAGE;
    mux_cli_begin_work(cli);
    if (!mux_cli_open_bench(cli, error) && cli->bench)
        return MUX_EXIT_USAGE; /* the board was refused */
    /* Where no adapter is found, saying why is the first check. */
    g_clear_error(error);
    g_autoptr(GPtrArray) checks = cli->bench ? mux_bench_check_wiring(cli->bench, error)
                                             : mux_connector()->doctor(cli->adapter, cli->catalog);
    if (!checks)
        return MUX_EXIT_FAILED;
    const MuxCheck *failed = NULL;
    for (size_t i = 0; !failed && i < checks->len; i++)
        if (((const MuxCheck *)checks->pdata[i])->verdict == MUX_CHECK_FAILED)
            failed = checks->pdata[i];
    if (cli->json)
        print_checks_json(checks, !failed);
    else
        print_checks(checks);
    if (failed)
        mux_cli_say("%.*s", (int)strcspn(failed->detail, "\n"), failed->detail);
    return failed ? MUX_EXIT_FAILED : MUX_EXIT_DONE;
}

const MuxCommand mux_command_doctor = {
    .name = "doctor",
    .arguments = "",
    .summary = "check the adapter and the wiring, step by step",
    .help = "It opens the adapter, looks at each line, tests the D1-D2 link and scans for chips,\n"
            "and writes no register. The exit status is 1 if a check fails.\n\n"
            "Example:\n  muxctl doctor",
    .run = run_doctor,
};

/* muxctl verify. */
#include "common.h"

#include "bench/verify.h"

#include <stdio.h>

static gboolean strict, clear, merge;

static const GOptionEntry options[] = {
    { "strict", 0, 0, G_OPTION_ARG_NONE, &strict, "also fail if anything could not be checked" },
    { "clear", 0, 0, G_OPTION_ARG_NONE, &clear,
      "also read the registers whose flags are cleared by a read" },
    { "merge", 0, 0, G_OPTION_ARG_NONE, &merge, "compare only the fields that the preset names" },
    { NULL },
};

static void print_lines(const MuxVerification *verification)
{
    static const char *const words[] = {
        [MUX_RESULT_PASSED] = "passed",
        [MUX_RESULT_FAILED] = "FAILED",
        [MUX_RESULT_NOT_CHECKED] = "not checked",
    };
    const GPtrArray *findings = verification->findings;
    int width = 0;
    for (size_t i = 0; i < findings->len; i++) {
        const MuxFinding *finding = findings->pdata[i];
        width = MAX(width, (int)strlen(finding->subject));
    }
    for (size_t i = 0; i < findings->len; i++) {
        const MuxFinding *finding = findings->pdata[i];
        printf("%-11s  %-8s  %-*s  %s\n", words[finding->result],
               mux_finding_kind_name(finding->kind), width, finding->subject, finding->text);
    }
    const size_t *counts = verification->counts;
    printf("%s: %zu passed, %zu failed, %zu not checked\n",
           verification->has_passed ? "PASS" : "FAIL", counts[MUX_RESULT_PASSED],
           counts[MUX_RESULT_FAILED], counts[MUX_RESULT_NOT_CHECKED]);
}

static void print_json(const MuxCli *cli, const MuxVerification *verification)
{
    g_autoptr(GString) json = g_string_new(NULL);
    mux_json_open(json, NULL, '{');
    mux_json_add_text(json, "adapter", mux_bench_get_info(cli->bench)->id);
    mux_verification_add_json(verification, json);
    mux_json_close_and_print(json);
}

static bool move_preset_to_channel_given_by_user(MuxCli *cli, MuxPreset *preset, GError **error)
{
    MuxSegment via;
    return mux_bench_find_segment(cli->bench, cli->via, &via, error) &&
           mux_preset_move_to_segment(preset, &via, error);
}

static MuxExit run_verify(MuxCli *cli, const char *const *args, GError **error)
{
    g_autoptr(MuxPreset) preset = args[0] ? mux_cli_open_preset(cli, args[0], NULL, error) : NULL;
    if (args[0] && !preset)
        return MUX_EXIT_USAGE;
    if (!mux_cli_open_adapter_and_log(cli, error) ||
        (preset && !move_preset_to_channel_given_by_user(cli, preset, error)))
        return MUX_EXIT_FAILED;
    const MuxVerifyFlags flags = (strict ? MUX_VERIFY_STRICT : 0) | (clear ? MUX_VERIFY_CLEAR : 0) |
                                 (merge ? MUX_VERIFY_MERGE : 0);
    g_autoptr(MuxVerification) verification = mux_bench_verify(cli->bench, preset, flags, error);
    if (!verification)
        return MUX_EXIT_FAILED;
    if (cli->json)
        print_json(cli, verification);
    else
        print_lines(verification);
    return verification->has_passed ? MUX_EXIT_DONE : MUX_EXIT_DIFFERENT;
}

const MuxCliCommand mux_command_verify = {
    .name = "verify",
    .arguments = "[PRESET]",
    .summary = "check a board against its board file and a preset, and report pass or fail",
    .help =
        "verify checks that:\n"
        "  - every device answers, and has the right chip id;\n"
        "  - each reading is inside the limits in the board file;\n"
        "  - no alarm is on;\n"
        "  - the settings match PRESET.\n"
        "It prints a line for each check, and changes no setting. The exit status is 3 if a\n"
        "check fails. A value that could not be read is \"not checked\". With --strict, that\n"
        "counts as a failure.\n"
        "Some registers clear their flags when they are read. Such a register is read only with\n"
        "--clear, or if the board file has a limit on one of its flags.\n\n"
        "  muxctl verify golden.yaml --strict",
    .options = options,
    .max_args = 1,
    .run = run_verify,
};

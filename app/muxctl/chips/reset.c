/* muxctl reset, resend, action and power-cycled: the commands that act on a whole chip, and not on
 * single fields. */
#include "writes.h"

#include <stdio.h>

static gboolean dry_run;

static const GOptionEntry options[] = {
    MUX_OPTION_DRY_RUN(&dry_run),
    { NULL },
};

static GString *begin_json_with_adapter_id(const MuxCli *cli)
{
    GString *json = g_string_new(NULL);
    mux_json_open(json, NULL, '{');
    mux_json_add_text(json, "adapter", mux_bench_get_info(cli->bench)->id);
    return json;
}

/* Prints the writes, and unrefs `batch`. `batch` is NULL after a failure. */
static MuxExit show_writes(const MuxCli *cli, GPtrArray *batch)
{
    g_autoptr(GPtrArray) writes = batch;
    if (!writes)
        return MUX_EXIT_FAILED;
    g_autoptr(GString) json = cli->json ? begin_json_with_adapter_id(cli) : NULL;
    mux_writes_show(json, writes, !dry_run);
    if (json)
        mux_json_close_and_print(json);
    return MUX_EXIT_DONE;
}

static MuxApplyFlags get_apply_flags_from_options(void)
{
    return dry_run ? MUX_APPLY_DRY_RUN : 0;
}

static MuxExit run_reset(MuxCli *cli, const char *const *args, GError **error)
{
    g_autoptr(GPtrArray) devices = mux_cli_get_devices(cli, args, error);
    return show_writes(cli, devices
                                ? mux_bench_reset_to_power_on(cli->bench, devices,
                                                              get_apply_flags_from_options(), error)
                                : NULL);
}

static MuxExit run_resend(MuxCli *cli, const char *const *args, GError **error)
{
    g_autoptr(GPtrArray) devices = mux_cli_get_devices(cli, args, error);
    return show_writes(cli, devices
                                ? mux_bench_resend_settings(cli->bench, devices,
                                                            get_apply_flags_from_options(), error)
                                : NULL);
}

static MuxExit list_actions(const MuxCli *cli, const MuxChip *chip)
{
    g_autoptr(GString) json = g_string_new(NULL);
    mux_json_open(json, NULL, '{');
    mux_json_open(json, "actions", '[');
    for (size_t i = 0; i < chip->n_actions; i++) {
        const MuxAction *action = &chip->actions[i];
        mux_json_add_text(json, NULL, action->id);
        if (!cli->json)
            printf("%s # %s%s%s\n", action->id, action->label, action->help ? ": " : "",
                   action->help ? action->help : "");
    }
    mux_json_close(json, ']');
    if (cli->json)
        mux_json_close_and_print(json);
    else if (!chip->n_actions)
        mux_cli_print_message("the %s has no actions", chip->name);
    return MUX_EXIT_DONE;
}

static MuxExit run_action(MuxCli *cli, const char *const *args, GError **error)
{
    const MuxChip *chip = mux_cli_find_chip(cli, args[0], error);
    if (chip && !args[1])
        return list_actions(cli, chip);
    g_autoptr(MuxDevice) device = chip && mux_chip_find_action(chip, args[1], error)
                                      ? mux_cli_connect_and_get_device(cli, args[0], chip, error)
                                      : NULL;
    return show_writes(cli, device ? mux_bench_run_action(cli->bench, device, args[1],
                                                          get_apply_flags_from_options(), error)
                                   : NULL);
}

static bool mark_all_chips_power_cycled(MuxCli *cli, GError **error)
{
    if (!mux_cli_open_adapter_and_log(cli, error) ||
        !mux_bench_mark_all_power_cycled(cli->bench, error))
        return false;
    mux_cli_print_message("every chip on %s is now assumed to be at power-on; nothing was sent",
                          mux_bench_get_info(cli->bench)->id);
    return true;
}

static bool mark_named_chips_power_cycled(MuxCli *cli, const char *const *texts, GError **error)
{
    g_autoptr(GPtrArray) devices = mux_cli_get_devices(cli, texts, error);
    if (!devices || !mux_bench_mark_devices_power_cycled(cli->bench, devices, error))
        return false;
    for (size_t i = 0; i < devices->len; i++) {
        g_autofree char *name = mux_device_describe(devices->pdata[i]);
        mux_cli_print_message("the %s is now assumed to be at power-on; nothing was sent", name);
    }
    return true;
}

static MuxExit run_power_cycled(MuxCli *cli, const char *const *args, GError **error)
{
    if (!(args[0] ? mark_named_chips_power_cycled(cli, args, error)
                  : mark_all_chips_power_cycled(cli, error)))
        return MUX_EXIT_FAILED;
    if (cli->json) {
        g_autoptr(GString) json = begin_json_with_adapter_id(cli);
        mux_json_close_and_print(json);
    }
    return MUX_EXIT_DONE;
}

const MuxCliCommand mux_command_action = {
    .name = "action",
    .arguments = "CHIP [ACTION]",
    .summary = "run one of a chip's actions, such as clearing its faults",
    .help = "With no ACTION, the command lists the chip's actions. An action is not a setting: no "
            "preset\n"
            "keeps it, and resend does not repeat it.",
    .options = options,
    .min_args = 1,
    .max_args = 2,
    .run = run_action,
};

const MuxCliCommand mux_command_reset = {
    .name = "reset",
    .arguments = "CHIP...",
    .summary = "write the power-on settings to a chip",
    .help = "Registers that the chip's description marks as optional are not written.",
    .options = options,
    .min_args = 1,
    .max_args = -1,
    .run = run_reset,
};

const MuxCliCommand mux_command_resend = {
    .name = "resend",
    .arguments = "[CHIP...]",
    .summary = "send everything again",
    .help =
        "The command sends the last settings again, for example after a loss of power. With no\n"
        "CHIP, it does so for every chip that was written through this adapter.",
    .options = options,
    .max_args = -1,
    .run = run_resend,
};

const MuxCliCommand mux_command_power_cycled = {
    .name = "power-cycled",
    .arguments = "[CHIP...]",
    .summary = "tell muxctl that these chips, or all chips, are now at their power-on settings",
    .help = "muxctl forgets the settings that it sent through this adapter, and sends nothing.\n"
            "To restore those settings instead, use muxctl resend.",
    .max_args = -1,
    .run = run_power_cycled,
};

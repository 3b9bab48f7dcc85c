/* muxctl encode: prints the writes for the given settings. It does not use the bus. */
#include "fields.h"
#include "input.h"
#include "writes.h"

#include "chip/blocked.h"
#include "chip/observe.h"
#include "chip/plan.h"

static MuxExit run_encode(MuxCli *cli, const char *const *args, GError **error)
{
    g_autoptr(GPtrArray) devices =
        mux_cli_find_devices_without_bus(cli, (const char *const[]){ args[0], NULL }, error);
    if (!devices)
        return MUX_EXIT_USAGE;
    const MuxDevice *device = devices->pdata[0];
    const MuxChip *chip = device->chip;
    g_autoptr(MuxPatch) left_alone = mux_patch_new(chip);
    g_autoptr(MuxPatch) patch = mux_input_parse_settings(cli, args[0], args + 1, left_alone, error);
    if (!patch)
        return MUX_EXIT_USAGE;
    g_autoptr(MuxPatch) power_on = args[1] ? NULL : mux_patch_new_power_on(chip);
    g_autoptr(MuxState) known = mux_state_new(chip, MUX_SOURCE_POWER_ON);
    g_autoptr(GPtrArray) writes =
        mux_plan_build(known, device->path.address, power_on ? power_on : patch, 0, error);
    if (!writes)
        return MUX_EXIT_USAGE;
    g_autofree char *warning = mux_patch_format_simulated_position_warning(patch, NULL);
    if (warning)
        mux_cli_print_message("warning: %s", warning);
    if (device->path.via.depth)
        mux_cli_print_message("note: these writes do not select the channel of a bus switch");

    g_autoptr(GString) json = cli->json ? g_string_new(NULL) : NULL;
    if (json)
        mux_json_begin_chip(json, chip, device->path.address);
    mux_writes_show(json, writes, false);
    for (size_t i = 0; i < writes->len; i++)
        mux_observe_assuming_all_acks(known, device->path.address, writes->pdata[i], NULL, NULL);
    const MuxView view = { .chip = chip, .state = known, .typed_in = true };
    g_auto(GStrv) blocked = mux_blocked_describe_affected_routes(patch, view.state);
    for (char **text = blocked; *text; text++)
        mux_cli_print_message("%s", *text);
    g_autoptr(GPtrArray) fields = mux_fields_list_affected(view, patch, args + 1);
    if (json) {
        mux_fields_show(json, view, fields);
        mux_json_close_and_print(json);
    }
    return MUX_EXIT_DONE;
}

const MuxCliCommand mux_command_encode = {
    .name = "encode",
    .arguments = "CHIP [FIELD=VALUE...]",
    .summary = "print the transactions that set a chip from power-on to the given settings",
    .help =
        "Fields that you do not name keep their power-on values. The lines are in i2ctransfer's\n"
        "syntax and in a safe order, so you can save them and run them as a script:\n\n"
        "  muxctl encode CHIP FIELD=VALUE > setup.txt\n"
        "  muxctl run setup.txt",
    .min_args = 1,
    .max_args = -1,
    .run = run_encode,
};

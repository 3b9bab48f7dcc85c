/* muxctl set: writes the given settings to a chip. */
#include "fields.h"
#include "input.h"
#include "writes.h"

static gboolean dry_run, unblock;

static const GOptionEntry options[] = {
    MUX_OPTION_DRY_RUN(&dry_run),
    { "unblock", 0, 0, G_OPTION_ARG_NONE, &unblock,
      "also turn on the outputs that these routes need" },
    { NULL },
};

static MuxExit run_set(MuxCli *cli, const char *const *args, GError **error)
{
    const MuxChip *chip = mux_cli_find_chip(cli, args[0], error);
    g_autoptr(MuxPatch) left_alone = chip ? mux_patch_new(chip) : NULL;
    g_autoptr(MuxPatch) patch =
        chip ? mux_input_parse_settings(cli, args[0], args + 1, left_alone, error) : NULL;
    g_autoptr(MuxDevice) device =
        patch ? mux_cli_connect_and_get_device(cli, args[0], chip, error) : NULL;
    if (!device)
        return MUX_EXIT_FAILED;
    if (mux_state_uses_optional_registers(device->state))
        mux_input_add_other_optional_fields(patch, left_alone);
    g_autoptr(GPtrArray) changes = mux_changes_new();
    const MuxChange *change = mux_changes_add(changes, device, patch);
    const MuxApplyFlags flags =
        (dry_run ? MUX_APPLY_DRY_RUN : 0) | (unblock ? MUX_APPLY_UNBLOCK : 0);
    g_autoptr(GPtrArray) writes = mux_bench_apply_changes(cli->bench, changes, flags, NULL, error);
    if (!writes)
        return MUX_EXIT_FAILED;

    g_autoptr(GString) json = cli->json ? mux_json_begin_device(cli, change->device) : NULL;
    mux_writes_show(json, writes, !dry_run);
    const MuxView view = { .chip = chip, .state = change->device->state, .typed_in = dry_run };
    g_autoptr(GPtrArray) fields = mux_fields_list_affected(view, patch, args + 1);
    if (json || !dry_run)
        mux_fields_show(json, view, fields);
    if (json)
        mux_json_close_and_print(json);
    return MUX_EXIT_DONE;
}

const MuxCliCommand mux_command_set = {
    .name = "set",
    .arguments = "CHIP FIELD=VALUE...",
    .summary = "change the named fields of a chip, and keep its other fields",
    .help =
        "muxctl reads the chip, writes the change and reads it back. Some chips cannot be read.\n"
        "muxctl then starts from the values that it last sent, and always sends your change.\n\n"
        "If a route is selected but blocked, muxctl says why, and which fields to add.\n"
        "--unblock adds those fields. For a row that takes several inputs, write ROW=A,B or\n"
        "ROW=none. ROW+=A adds one input, and ROW-=A removes one.\n"
        "muxctl describe CHIP lists the fields.\n\n"
        "If you give - instead of a setting, muxctl reads the settings from standard input, in\n"
        "the form that muxctl get prints:\n\n"
        "  muxctl get CHIP > before.txt\n"
        "  muxctl set CHIP - < before.txt",
    .options = options,
    .min_args = 2,
    .max_args = -1,
    .run = run_set,
};

#include "../chips/writes.h"
#include "common.h"

#include "preset/diff.h"

#include <stdio.h>

static GStrv moves;
static gboolean merge, dry_run;

static const GOptionEntry options[] = {
    { "merge", 0, 0, G_OPTION_ARG_NONE, &merge,
      "do not reset the fields that the preset does not name" },
    MUX_OPTION_ADDRESS(&moves),
    MUX_OPTION_DRY_RUN(&dry_run),
    { NULL },
};

/* Returns how well the least certain of the preset's fields is known. */
static MuxSource find_least_certain_source(const MuxPresetDevice *device, const MuxState *state)
{
    g_autoptr(GArray) rows = mux_preset_diff(device, state, merge);
    MuxSource source = rows->len ? MUX_SOURCE_READ : MUX_SOURCE_UNKNOWN;
    for (size_t i = 0; i < rows->len; i++)
        source = MIN(source, g_array_index(rows, MuxPresetComparison, i).source);
    return source;
}

static void report_blocked_routes(GString *json, const MuxPresetDevice *device,
                                  const MuxState *state)
{
    mux_json_open(json, "blocked", '[');
    for (size_t i = 0; i < device->chip->n_fields; i++) {
        const MuxField *field = &device->chip->fields[i];
        MuxRoute route;
        if (!mux_preset_route_is_blocked(device, field, state, &route))
            continue;
        g_autofree char *causes = mux_route_describe_why_blocked(&route);
        g_autofree char *fixes = mux_route_describe_fixes(&route);
        mux_json_open(json, NULL, '{');
        mux_json_add_text(json, "field", field->id);
        mux_json_add_text(json, "cause", causes);
        mux_json_add_text(json, "fix", fixes);
        mux_json_close(json, '}');
    }
    mux_json_close(json, ']');
}

static const char *describe_how_load_was_verified(const MuxChip *chip, MuxSource source)
{
    if (source == MUX_SOURCE_READ)
        return "loaded and read back";
    if (source != MUX_SOURCE_SENT)
        return "nothing to send";
    return chip->readable ? "sent; some of its registers are not read back"
                          : "sent; this chip cannot be read back";
}

static void report_device(const MuxCli *cli, GString *json, const MuxPresetDevice *device,
                          const MuxChange *change)
{
    const MuxDevice *loaded = change->device;
    g_autoptr(MuxState) state = mux_state_convert_to_description(loaded->state, device->chip);
    mux_cli_begin_preset_device_json(json, device, &loaded->path);
    if (!dry_run) {
        const MuxSource source = find_least_certain_source(device, state);
        mux_json_add_text(json, "source", mux_source_name(source));
        if (!cli->json && (!device->serves_devices || mux_patch_count(device->fields)))
            printf("%s: %s\n", loaded->name, describe_how_load_was_verified(device->chip, source));
    }
    report_blocked_routes(json, device, state);
    mux_json_close(json, '}');
}

static MuxExit run_preset_apply(MuxCli *cli, const char *const *args, GError **error)
{
    g_autoptr(MuxPreset) preset = mux_cli_open_preset(cli, args[0], moves, error);
    g_autoptr(GPtrArray) changes =
        preset ? mux_cli_make_changes_from_preset(cli, preset, merge, error) : NULL;
    g_autoptr(GPtrArray) batch =
        changes ? mux_bench_apply_preset(cli->bench, preset, changes, merge, dry_run, error) : NULL;
    if (!batch)
        return MUX_EXIT_FAILED;

    g_autoptr(GString) json = g_string_new(NULL);
    mux_cli_begin_preset_json(json, preset);
    for (size_t i = 0; i < changes->len; i++)
        report_device(cli, json, preset->devices->pdata[i], changes->pdata[i]);
    mux_cli_end_preset_devices_json(json, cli);
    if (cli->json) {
        mux_writes_show(json, batch, !dry_run);
        mux_json_close_and_print(json);
    } else if (dry_run) {
        mux_writes_show(NULL, batch, false);
    }
    return MUX_EXIT_DONE;
}

const MuxCliCommand mux_command_preset_apply = {
    .name = "preset apply",
    .arguments = "FILE",
    .summary = "load a preset into the chips",
    .help =
        "FILE may also be a name from muxctl preset list, or - for standard input. Fields\n"
        "that the preset does not name take their power-on value. Nothing is written if the\n"
        "file has a mistake, or if a chip does not answer. If the bus fails halfway, the message\n"
        "says which chips and registers were written.\n\n"
        "  muxctl preset apply bench.yaml --address 0x4b",
    .options = options,
    .min_args = 1,
    .max_args = 1,
    .run = run_preset_apply,
};

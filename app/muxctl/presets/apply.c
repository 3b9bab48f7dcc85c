#include "../chips/writes.h"
#include "common.h"
#include "labels.h"

#include "chip/route.h"
#include "preset/diff.h"

#include <stdio.h>

static GStrv aims;
static gboolean merge, dry_run;

static const GOptionEntry options[] = {
    { "merge", 0, 0, G_OPTION_ARG_NONE, &merge, "keep the fields that the preset does not name" },
    MUX_OPTION_ADDRESS(&aims),
    MUX_OPTION_DRY_RUN(&dry_run),
    { NULL },
};

/* The weakest source among the fields that were loaded. */
static MuxSource find_source(const MuxPresetDevice *device, const MuxState *state)
{
    g_autoptr(GArray) rows = mux_preset_diff(device, state, merge);
    MuxSource source = rows->len ? MUX_SOURCE_READ : MUX_SOURCE_UNKNOWN;
    for (size_t i = 0; i < rows->len; i++)
        source = MIN(source, g_array_index(rows, MuxComparison, i).source);
    return source;
}

static void report_blocked(JsonBuilder *builder, const MuxPresetDevice *device,
                           const MuxDevice *loaded)
{
    mux_json_begin_array(builder, "blocked");
    for (size_t i = 0; i < device->chip->n_fields; i++) {
        const MuxField *field = &device->chip->fields[i];
        MuxRoute route;
        if (!mux_preset_is_blocked(device, field, &loaded->state, &route))
            continue;
        g_autofree char *causes = mux_route_describe_causes(&route);
        g_autofree char *fixes = mux_route_describe_fixes(&route);
        mux_cli_say("%s@0x%02x: %s=%s is selected but blocked: %s\nAdd %s", device->chip->id,
                    loaded->address, field->id, device->values[i]->id, causes, fixes);
        json_builder_begin_object(builder);
        mux_json_add_text(builder, "field", field->id);
        mux_json_add_text(builder, "cause", causes);
        mux_json_add_text(builder, "fix", fixes);
        json_builder_end_object(builder);
    }
    json_builder_end_array(builder);
}

static void print_result(const MuxDevice *loaded, MuxSource source)
{
    printf("%s@0x%02x: %s\n", loaded->chip->id, loaded->address,
           source == MUX_SOURCE_READ   ? "loaded and read back"
           : source == MUX_SOURCE_SENT ? "sent; this chip cannot be read back"
                                       : "nothing to send");
}

static void report(MuxCli *cli, const MuxPreset *preset, const MuxChange *changes,
                   const GPtrArray *batch)
{
    g_autoptr(JsonBuilder) builder = json_builder_new();
    mux_cli_begin_preset(builder, preset);
    for (size_t i = 0; i < preset->devices->len; i++) {
        const MuxPresetDevice *device = preset->devices->pdata[i];
        MuxDevice loaded = *mux_bench_find(cli->bench, changes[i].address);
        mux_cli_begin_preset_device(builder, device, loaded.address);
        if (!dry_run) {
            mux_labels_remember(cli, &loaded, device->labels, merge);
            const MuxSource source = find_source(device, &loaded.state);
            mux_json_add_text(builder, "source", mux_source_name(source));
            if (!cli->json)
                print_result(&loaded, source);
        }
        const MuxState known = loaded.state;
        mux_wanted_resolve(&changes[i].wanted, loaded.chip, &known, loaded.state.bytes);
        report_blocked(builder, device, &loaded);
        json_builder_end_object(builder);
    }
    mux_cli_end_preset_devices(builder, cli);
    if (cli->json) {
        mux_writes_show(builder, batch, !dry_run);
        mux_json_finish(builder);
    } else if (dry_run) {
        mux_writes_show(NULL, batch, false);
    }
}

static MuxExit run(MuxCli *cli, const char *const *args, GError **error)
{
    g_autoptr(MuxPreset) preset = mux_cli_open_preset(cli, args[0], aims, error);
    if (!preset || !mux_cli_connect(cli, error))
        return MUX_EXIT_FAILED;
    g_autoptr(GArray) joined = mux_preset_join(preset, cli->bench, merge, error);
    if (!joined)
        return MUX_EXIT_USAGE;
    const MuxChange *changes = &g_array_index(joined, MuxChange, 0);
    g_autoptr(GPtrArray) batch = mux_writes_make(cli, changes, joined->len, dry_run, error);
    if (!batch)
        return MUX_EXIT_FAILED;
    report(cli, preset, changes, batch);
    return MUX_EXIT_DONE;
}

const MuxCommand mux_command_preset_apply = {
    .name = "preset apply",
    .arguments = "FILE",
    .summary = "load a preset into the chips",
    .help = "FILE may also be a name from muxctl preset list, or - for standard input. Fields\n"
            "that it does not name take their power-on value. Nothing is written unless the\n"
            "whole file is right and every chip answers. If the bus fails halfway, the message\n"
            "says which chips and registers took it.\n"
            "\n"
            "  muxctl preset apply bench.yaml --address 0x4b",
    .options = options,
    .min_args = 1,
    .max_args = 1,
    .run = run,
};

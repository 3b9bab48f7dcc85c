/* muxctl set and muxctl encode: from settings to writes. */
#include "fields.h"
#include "input.h"
#include "writes.h"

#include "chip/plan.h"
#include "chip/route.h"

static gboolean dry_run;

static const GOptionEntry options[] = {
    MUX_OPTION_DRY_RUN(&dry_run),
    { NULL },
};

static MuxWanted want(const GArray *settings)
{
    MuxWanted wanted = { 0 };
    for (size_t i = 0; i < settings->len; i++)
        mux_wanted_set(&wanted, g_array_index(settings, MuxSetting, i));
    return wanted;
}

static MuxState foresee(const MuxChip *chip, const MuxState *known, const MuxWanted *wanted)
{
    MuxState state;
    mux_state_init(&state, chip, MUX_SOURCE_SENT);
    mux_wanted_resolve(wanted, chip, known, state.bytes);
    return state;
}

/* Whether it sets the route itself, or anything that can block it. */
static bool bears_on(const MuxWanted *wanted, const MuxField *field)
{
    bool bears = mux_wanted_touches(wanted, field);
    for (size_t i = 0; i < field->n_blockers; i++)
        bears = bears || mux_wanted_touches(wanted, field->blockers[i].when.field);
    return bears;
}

/* Warns of each blocked route that the change bears on. Returns the fields that it names, then the
 * other routes that it bears on. */
static GPtrArray *review(MuxView after, const GArray *settings)
{
    const MuxWanted wanted = want(settings);
    GPtrArray *fields = g_ptr_array_new();
    for (size_t i = 0; i < settings->len; i++)
        g_ptr_array_add(fields, (void *)g_array_index(settings, MuxSetting, i).field);
    for (size_t i = 0; i < after.chip->n_fields; i++) {
        MuxField *field = &after.chip->fields[i];
        if (!field->block || !bears_on(&wanted, field))
            continue;
        if (!mux_wanted_touches(&wanted, field))
            g_ptr_array_add(fields, field);
        MuxRoute route;
        mux_route_trace(field, after.state, &route);
        if (!route.n_blockers)
            continue;
        g_autofree char *causes = mux_route_describe_causes(&route);
        g_autofree char *fixes = mux_route_describe_fixes(&route);
        mux_cli_say("%s=%s is selected but blocked: %s\nAdd %s", field->id,
                    route.chain[0].value->id, causes, fixes);
    }
    return fields;
}

static MuxExit run_encode(MuxCli *cli, const char *const *args, GError **error)
{
    int address;
    const MuxChip *chip = mux_cli_parse_chip(cli, args[0], &address, error);
    g_autoptr(GArray) resting = g_array_new(FALSE, FALSE, sizeof(MuxSetting));
    g_autoptr(GArray) settings =
        chip ? mux_input_parse_settings(chip, args + 1, resting, error) : NULL;
    /* The bench has no bus; it settles the address, and warns of an odd one. */
    const MuxDevice *device = settings ? mux_bench_add(cli->bench, chip, address, error) : NULL;
    if (!device)
        return MUX_EXIT_USAGE;
    const MuxWanted wanted = want(settings);
    MuxState known;
    mux_state_init(&known, chip, MUX_SOURCE_POWER_ON);
    g_autoptr(GPtrArray) writes = mux_plan_build(chip, device->address, &known, &wanted, error);
    if (!writes)
        return MUX_EXIT_USAGE;

    g_autoptr(JsonBuilder) builder = cli->json ? json_builder_new() : NULL;
    if (builder)
        mux_json_begin_chip(builder, chip, device->address);
    mux_writes_show(builder, writes, false);
    const MuxState after = foresee(chip, &known, &wanted);
    const MuxView view = { chip, &after, .typed_in = true };
    g_autoptr(GPtrArray) fields = review(view, settings);
    if (builder) {
        mux_fields_show(builder, view, fields);
        mux_json_finish(builder);
    }
    return MUX_EXIT_DONE;
}

static MuxExit run_set(MuxCli *cli, const char *const *args, GError **error)
{
    int address;
    const MuxChip *chip = mux_cli_parse_chip(cli, args[0], &address, error);
    g_autoptr(GArray) resting = g_array_new(FALSE, FALSE, sizeof(MuxSetting));
    g_autoptr(GArray) settings =
        chip ? mux_input_parse_settings(chip, args + 1, resting, error) : NULL;
    const MuxDevice *device = settings ? mux_input_attach(cli, chip, address, error) : NULL;
    if (!device)
        return MUX_EXIT_FAILED;
    if (device->state.optional_in_use)
        mux_input_wake_settings(settings, resting);
    const MuxChange change = { device->address, want(settings) };
    g_autoptr(GPtrArray) writes = mux_writes_make(cli, &change, 1, dry_run, error);
    if (!writes)
        return MUX_EXIT_FAILED;

    g_autoptr(JsonBuilder) builder = cli->json ? mux_json_begin_device(cli, device) : NULL;
    mux_writes_show(builder, writes, !dry_run);
    const MuxState after = dry_run ? foresee(chip, &device->state, &change.wanted) : device->state;
    const MuxView view = { chip, &after, .typed_in = dry_run };
    g_autoptr(GPtrArray) fields = review(view, settings);
    if (builder || !dry_run)
        mux_fields_show(builder, view, fields);
    if (builder)
        mux_json_finish(builder);
    return MUX_EXIT_DONE;
}

const MuxCommand mux_command_encode = {
    .name = "encode",
    .arguments = "CHIP [FIELD=VALUE...]",
    .summary = "print a whole state as transactions",
    .help = "Fields that are not named are at power-on. The lines are in i2ctransfer's syntax and\n"
            "in a safe order, so they make a script:\n\n"
            "  muxctl encode CHIP FIELD=VALUE > setup.txt\n"
            "  muxctl run setup.txt",
    .min_args = 1,
    .max_args = -1,
    .run = run_encode,
};

const MuxCommand mux_command_set = {
    .name = "set",
    .arguments = "CHIP FIELD=VALUE...",
    .summary = "change those fields and keep the others",
    .help = "A chip that can be read is read, changed and verified. Any other is sent its whole\n"
            "state: this change on top of what was last sent. If a route is selected but blocked,\n"
            "you are told why, and which fields to add. muxctl describe CHIP lists the fields.\n\n"
            "With - in place of a setting, lines like those of get come from standard input:\n\n"
            "  muxctl get CHIP > before.txt\n"
            "  muxctl set CHIP - < before.txt",
    .options = options,
    .min_args = 2,
    .max_args = -1,
    .run = run_set,
};

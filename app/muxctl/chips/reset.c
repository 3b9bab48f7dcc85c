/* muxctl reset, resend and power-cycled: bringing whole chips and what is known of them into step.
 */
#include "input.h"
#include "writes.h"

static gboolean dry_run;

static const GOptionEntry options[] = {
    MUX_OPTION_DRY_RUN(&dry_run),
    { NULL },
};

static bool attach_all(MuxCli *cli, const char *const *names, GError **error)
{
    const size_t count = g_strv_length((GStrv)names);
    g_autofree const MuxChip **chips = g_new(const MuxChip *, count);
    g_autofree int *addresses = g_new(int, count);
    for (size_t i = 0; i < count; i++) {
        chips[i] = mux_cli_parse_chip(cli, names[i], &addresses[i], error);
        if (!chips[i])
            return false;
    }
    for (size_t i = 0; i < count; i++)
        if (!mux_input_attach(cli, chips[i], addresses[i], error))
            return false;
    return true;
}

static bool was_written(const MuxDevice *device)
{
    for (size_t i = 0; i < device->chip->n_registers; i++)
        if (device->state.sources[i] != MUX_SOURCE_POWER_ON)
            return true;
    return false;
}

static bool attach_remembered(MuxCli *cli, GError **error)
{
    if (!mux_cli_connect(cli, error))
        return false;
    for (uint8_t address = 0; address < MUX_N_ADDRESSES; address++) {
        const MuxDevice *device = mux_bench_recall(cli->bench, cli->catalog, address);
        if (device && !was_written(device))
            mux_bench_remove(cli->bench, address);
    }
    return mux_bench_get_devices(cli->bench)->len ||
           mux_fail(error, MUX_ERROR_INPUT,
                    "nothing that was sent through %s is remembered\n"
                    "Use muxctl set, or muxctl preset apply.",
                    mux_bench_get_bus(cli->bench)->id);
}

static JsonBuilder *begin_adapter(const MuxCli *cli)
{
    JsonBuilder *builder = json_builder_new();
    json_builder_begin_object(builder);
    mux_json_add_text(builder, "adapter", mux_bench_get_bus(cli->bench)->id);
    return builder;
}

/* Writes every register of every chip on the bench. */
static MuxExit write_whole(MuxCli *cli, bool power_on, GError **error)
{
    const GPtrArray *devices = mux_bench_get_devices(cli->bench);
    g_autofree MuxChange *changes = g_new0(MuxChange, devices->len);
    for (size_t i = 0; i < devices->len; i++) {
        const MuxDevice *device = devices->pdata[i];
        changes[i].address = device->address;
        if (power_on)
            mux_wanted_init_power_on(&changes[i].wanted, device->chip);
        changes[i].wanted.everything = true;
    }
    g_autoptr(GPtrArray) writes = mux_writes_make(cli, changes, devices->len, dry_run, error);
    if (!writes)
        return MUX_EXIT_FAILED;
    g_autoptr(JsonBuilder) builder = cli->json ? begin_adapter(cli) : NULL;
    mux_writes_show(builder, writes, !dry_run);
    if (builder)
        mux_json_finish(builder);
    return MUX_EXIT_DONE;
}

static MuxExit run_reset(MuxCli *cli, const char *const *args, GError **error)
{
    return attach_all(cli, args, error) ? write_whole(cli, true, error) : MUX_EXIT_FAILED;
}

/* With nothing to go by, sending again would be a reset. */
static bool check_remembered(const MuxCli *cli, GError **error)
{
    const GPtrArray *devices = mux_bench_get_devices(cli->bench);
    for (size_t i = 0; i < devices->len; i++) {
        const MuxDevice *device = devices->pdata[i];
        if (!device->chip->readable && !was_written(device))
            return mux_fail(error, MUX_ERROR_INPUT,
                            "nothing that was sent to the %s at 0x%02x is remembered\n"
                            "Use muxctl set, or muxctl reset to write its power-on state.",
                            device->chip->name, device->address);
    }
    return true;
}

static MuxExit run_resend(MuxCli *cli, const char *const *args, GError **error)
{
    const bool attached = args[0] ? attach_all(cli, args, error) : attach_remembered(cli, error);
    return attached && check_remembered(cli, error) ? write_whole(cli, false, error)
                                                    : MUX_EXIT_FAILED;
}

static MuxExit run_power_cycled(MuxCli *cli, const char *const *args, GError **error)
{
    if (!mux_cli_connect(cli, error) || !mux_bench_power_cycled(cli->bench, error))
        return MUX_EXIT_FAILED;
    mux_cli_say("every chip on %s is now assumed to be at power-on; nothing was sent",
                mux_bench_get_bus(cli->bench)->id);
    if (cli->json) {
        g_autoptr(JsonBuilder) builder = begin_adapter(cli);
        mux_json_finish(builder);
    }
    return MUX_EXIT_DONE;
}

const MuxCommand mux_command_reset = {
    .name = "reset",
    .arguments = "CHIP...",
    .summary = "write the power-on state",
    .help = "Registers that the chip's description marks as optional are left alone.",
    .options = options,
    .min_args = 1,
    .max_args = -1,
    .run = run_reset,
};

const MuxCommand mux_command_resend = {
    .name = "resend",
    .arguments = "[CHIP...]",
    .summary = "send everything again",
    .help = "Writes what was last sent, as after the board lost power. With no CHIP, it does so\n"
            "for every chip that was written through this adapter.",
    .options = options,
    .max_args = -1,
    .run = run_resend,
};

const MuxCommand mux_command_power_cycled = {
    .name = "power-cycled",
    .arguments = "",
    .summary = "assume from now on that every chip is at power-on",
    .help = "Forgets what was sent through this adapter, and sends nothing. To bring the chips\n"
            "back to where they were instead, use muxctl resend.",
    .run = run_power_cycled,
};

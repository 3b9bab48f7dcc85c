/* muxctl devices: the list of devices and labels that both programs share. */
#include "devices.h"

#include "../chips/fields.h"
#include "../labels.h"

#include "base/words.h"

#include <stdio.h>

static gboolean replace;

int mux_devices_get_longest_name_length(const GPtrArray *devices)
{
    size_t width = 0;
    for (size_t i = 0; i < devices->len; i++) {
        const MuxDevice *device = devices->pdata[i];
        width = MAX(width, strlen(device->name));
    }
    return (int)width;
}

void mux_device_print(const MuxDevice *device, int width)
{
    g_autofree char *path = mux_path_format(&device->path);
    printf("%-*s  %s@%s", width, device->name, device->chip->id, path);
    g_autofree char *hold = mux_describe_pin_that_disables_device(device);
    if (hold)
        printf(" # %s", hold);
    putchar('\n');
}

void mux_json_add_devices(GString *json, const GPtrArray *devices)
{
    mux_json_open(json, "devices", '[');
    for (size_t i = 0; i < devices->len; i++) {
        const MuxDevice *device = devices->pdata[i];
        mux_json_begin_device_identity(json, device);
        mux_labels_show(json, device->labels);
        mux_json_close(json, '}');
    }
    mux_json_close(json, ']');
}

/* Prints the list of devices. With --json, every `devices` command prints this list as its
 * result. */
static MuxExit show_devices(MuxCli *cli, bool as_text, GError **error)
{
    g_autoptr(GPtrArray) devices = mux_bench_list_devices(cli->bench, error);
    if (!devices)
        return MUX_EXIT_FAILED;
    const char *adapter = mux_bench_get_info(cli->bench)->id;
    if (cli->json) {
        g_autoptr(GString) json = g_string_new(NULL);
        mux_json_open(json, NULL, '{');
        mux_json_add_text(json, "adapter", adapter);
        mux_json_add_devices(json, devices);
        mux_json_close_and_print(json);
    }
    const int width = mux_devices_get_longest_name_length(devices);
    if (as_text && !cli->json) {
        for (size_t i = 0; i < devices->len; i++) {
            const MuxDevice *device = devices->pdata[i];
            mux_device_print(device, width);
            mux_labels_show(NULL, device->labels);
        }
    }
    if (as_text && !devices->len)
        mux_cli_print_message(
            "%s has no devices yet\nAdd one with muxctl devices add NAME CHIP[@ADDRESS].", adapter);
    return MUX_EXIT_DONE;
}

static MuxExit run_list(MuxCli *cli, const char *const *args, GError **error)
{
    return mux_cli_open_adapter_and_log(cli, error) ? show_devices(cli, true, error)
                                                    : MUX_EXIT_FAILED;
}

static MuxExit run_add(MuxCli *cli, const char *const *args, GError **error)
{
    g_autoptr(MuxDevice) device = mux_cli_resolve_device(cli, args[1], error);
    if (!device)
        return MUX_EXIT_FAILED;
    /* The user may want to add a second chip of the same type, but forgot to type its address.
     * Without this check, the command would rename the first chip instead. */
    if (device->is_named && !replace && g_ascii_strcasecmp(device->name, args[0]) != 0 &&
        g_ascii_strcasecmp(device->name, args[1]) != 0) {
        g_autofree char *name = mux_device_describe(device);
        mux_fail(error, MUX_ERROR_INPUT,
                 "The %s is on the list already\n"
                 "To add a second device, give it another address or channel. To rename the listed "
                 "device, run: muxctl devices add %s %s",
                 name, args[0], device->name);
        return MUX_EXIT_USAGE;
    }
    mux_device_set_name(device, args[0]);
    return mux_bench_add_device(cli->bench, device, replace, error)
               ? show_devices(cli, false, error)
               : MUX_EXIT_FAILED;
}

static MuxExit run_remove(MuxCli *cli, const char *const *args, GError **error)
{
    g_autoptr(MuxDevice) device = mux_cli_resolve_device(cli, args[0], error);
    return device && mux_bench_remove_device(cli->bench, device, error)
               ? show_devices(cli, false, error)
               : MUX_EXIT_FAILED;
}

static MuxExit run_label(MuxCli *cli, const char *const *args, GError **error)
{
    g_autoptr(MuxDevice) device = mux_cli_resolve_device(cli, args[0], error);
    if (!device)
        return MUX_EXIT_FAILED;
    g_autoptr(GHashTable) labels = mux_labels_new();
    for (const char *const *arg = args + 1; *arg; arg++) {
        g_auto(GStrv) sides = g_strsplit(*arg, "=", 2);
        if (!sides[0] || !sides[1]) {
            mux_fail(error, MUX_ERROR_INPUT, "\"%s\" is not a label\nWrite ID=TEXT.", *arg);
            return MUX_EXIT_USAGE;
        }
        g_hash_table_insert(labels, mux_id_normalize(sides[0]), g_strdup(g_strstrip(sides[1])));
    }
    return mux_bench_set_labels(cli->bench, device, labels, error) ? show_devices(cli, false, error)
                                                                   : MUX_EXIT_FAILED;
}

const MuxCliCommand mux_command_devices = {
    .name = "devices",
    .arguments = "",
    .summary = "list this adapter's devices and their labels",
    .help =
        "A device is listed if you added it, with muxctl or in the window, or if muxbench has\n"
        "written to it. Each line starts with a name, which you can use as CHIP in any command.",
    .run = run_list,
};

static const GOptionEntry add_options[] = {
    { "replace", 0, 0, G_OPTION_ARG_NONE, &replace,
      "replace the device that is already listed at that address" },
    { NULL },
};

const MuxCliCommand mux_command_devices_add = {
    .name = "devices add",
    .arguments = "NAME CHIP",
    .summary = "add a chip to the list of devices, and give it a name",
    .help = "Nothing is sent. If muxbench listed another chip at that address because it wrote\n"
            "to it, the new chip takes its place on the list.\n"
            "If CHIP is a device's name, that device is renamed.\n\n"
            "  muxctl devices add tv CHIP@0x4a\n"
            "  muxctl devices add left CHIP@0x49 --via sw:ch2",
    .options = add_options,
    .min_args = 2,
    .max_args = 2,
    .run = run_add,
};

const MuxCliCommand mux_command_devices_remove = {
    .name = "devices remove",
    .arguments = "NAME",
    .summary = "remove a chip from the list of devices",
    .help =
        "The device no longer limits the bus speed, and writes to its address are no longer\n"
        "checked against its rules. Its labels and settings are kept, in case you add it again.",
    .min_args = 1,
    .max_args = 1,
    .run = run_remove,
};

const MuxCliCommand mux_command_devices_label = {
    .name = "devices label",
    .arguments = "CHIP ID=TEXT...",
    .summary = "give your own names to inputs and outputs",
    .help =
        "Labels show in the matrix, the log and the window, and are saved in presets. An empty\n"
        "TEXT removes a label.",
    .min_args = 2,
    .max_args = -1,
    .run = run_label,
};

#include "common.h"
#include "from.h"

#include "bench/preset-from-bench.h"
#include "bench/snapshot.h"
#include "preset/library.h"

#include <stdio.h>

static char *name, *note;
static GStrv labels;
static gboolean whole_bench, to_library, force, clear;
static MuxFromOptions from;

static const GOptionEntry options[] = {
    { "name", 0, 0, G_OPTION_ARG_FILENAME, &name, "the preset's name (default: the file's name)",
      "TEXT" },
    { "note", 0, 0, G_OPTION_ARG_FILENAME, &note, "a note to keep in the preset", "TEXT" },
    { "label", 0, 0, G_OPTION_ARG_FILENAME_ARRAY, &labels,
      "your name for an input or output; with several chips, CHIP.ID=TEXT", "ID=TEXT" },
    { "all", 0, 0, G_OPTION_ARG_NONE, &whole_bench,
      "save all devices of this adapter, or all devices in the log given with --from" },
    { "library", 0, 0, G_OPTION_ARG_NONE, &to_library,
      "save the preset in your library, with FILE as its name" },
    { "force", 0, 0, G_OPTION_ARG_NONE, &force, "replace the file if it exists" },
    { "clear", 0, 0, G_OPTION_ARG_NONE, &clear,
      "also read the registers whose flags are cleared by a read" },
    { "from", 0, 0, G_OPTION_ARG_FILENAME, &from.path,
      "take the settings from the end of this recording or script, instead of from the chips",
      "SOURCE" },
    { "section", 0, 0, G_OPTION_ARG_STRING, &from.section,
      "with --from: the script to use, if the file holds several", "TITLE" },
    { "addresses", 0, 0, G_OPTION_ARG_INT, &from.address_bits,
      "with --from: whether the file's addresses have 7 or 8 bits", "7|8" },
    { "bus", 0, 0, G_OPTION_ARG_STRING, &from.bus,
      "with --from: the bus to use, if the file holds several", "NAME" },
    { "scl", 0, 0, G_OPTION_ARG_STRING, &from.scl, "with --from: the capture's clock channel",
      "CHANNEL" },
    { "sda", 0, 0, G_OPTION_ARG_STRING, &from.sda, "with --from: the capture's data channel",
      "CHANNEL" },
    { NULL },
};

static bool has_option_that_needs_from_file(void)
{
    return from.section || from.address_bits || from.bus || from.scl || from.sda;
}

static bool check_usage(MuxCli *cli, const char *const *args, GError **error)
{
    if (!to_library && !strpbrk(args[0], "./") &&
        mux_catalog_parse_chip_and_address(cli->catalog, args[0], &(int){ 0 }, NULL))
        return mux_fail(error, MUX_ERROR_INPUT,
                        "%s is a chip, but the first argument must be the file to save\n"
                        "Write muxctl preset save FILE.yaml %s",
                        args[0], args[0]);
    if (!args[1] && !whole_bench)
        return mux_fail(error, MUX_ERROR_INPUT,
                        "no chip is named\nName the chips after the file, or add --all.");
    if (clear && from.path)
        return mux_fail(error, MUX_ERROR_INPUT,
                        "--clear cannot be used with --from, because no chip is read\n"
                        "Leave out --clear.");
    if (to_library && name)
        return mux_fail(
            error, MUX_ERROR_INPUT,
            "--name cannot be used with --library, because FILE is then the preset's name\n"
            "Leave out --name.");
    if (!*args[0])
        return mux_fail(error, MUX_ERROR_INPUT,
                        "the file's name is empty\n"
                        "Give a name for the preset's file.");
    if (!from.path && has_option_that_needs_from_file())
        return mux_fail(error, MUX_ERROR_INPUT,
                        "--section, --addresses, --bus, --scl and --sda need a file to read\n"
                        "Name that file with --from.");
    return true;
}

/* Adds a label from "ID=TEXT" or "CHIP.ID=TEXT". CHIP is a device's name, id or address. */
static bool add_label(MuxPreset *preset, const char *label, GError **error)
{
    g_auto(GStrv) sides = g_strsplit(label, "=", 2);
    if (g_strv_length(sides) < 2)
        return mux_fail(error, MUX_ERROR_INPUT, "'%s' is not a label\nWrite --label ID=TEXT.",
                        label);
    g_auto(GStrv) parts = g_strsplit(sides[0], ".", 2);
    const bool has_chip = g_strv_length(parts) == 2;
    /* The device is the last one in the preset, because its bus switches were added before it. */
    const MuxPresetDevice *last = preset->devices->pdata[preset->devices->len - 1];
    if (!has_chip && preset->devices->len > last->via.depth + 1U)
        return mux_fail(error, MUX_ERROR_INPUT,
                        "the label '%s' does not say which chip it is for\n"
                        "Write CHIP.%s or ADDRESS.%s.",
                        label, sides[0], sides[0]);
    MuxPresetDevice *device = has_chip ? mux_preset_find_device(preset, parts[0], error)
                                       : preset->devices->pdata[preset->devices->len - 1];
    return device && mux_preset_set_label(device, has_chip ? parts[1] : sides[0], sides[1], error);
}

static bool add_labels(MuxPreset *preset, GError **error)
{
    for (GStrv label = labels; label && *label; label++)
        if (!add_label(preset, *label, error))
            return false;
    return true;
}

/* Tries the labels on an empty preset, so that a mistyped label is found before the bus is read. */
static bool check_label_options_are_valid(const GPtrArray *devices, const GPtrArray *all,
                                          GError **error)
{
    g_autoptr(GPtrArray) copies = mux_devices_new();
    for (size_t i = 0; i < devices->len; i++) {
        MuxDevice *copy = mux_device_copy(devices->pdata[i]);
        mux_state_free(copy->state);
        copy->state = mux_state_new(copy->chip, MUX_SOURCE_SENT);
        g_ptr_array_add(copies, copy);
    }
    g_autoptr(MuxPreset) trial = mux_preset_new("", NULL);
    return mux_devices_add_to_preset(copies, all, trial, error) && add_labels(trial, error);
}

/* Saves the labels that were given with --label in the adapter's device list, so that they also
 * apply outside this preset. */
static bool store_labels_on_bench(MuxCli *cli, const MuxPresetDevice *saved, MuxDevice *device,
                                  GError **error)
{
    g_autoptr(GHashTable) changes = g_hash_table_new(g_str_hash, g_str_equal);
    GHashTableIter iter;
    char removed[] = "";
    void *id, *label;
    for (g_hash_table_iter_init(&iter, device->labels); g_hash_table_iter_next(&iter, &id, NULL);)
        if (!g_hash_table_contains(saved->labels, id))
            g_hash_table_insert(changes, id, removed);
    for (g_hash_table_iter_init(&iter, saved->labels); g_hash_table_iter_next(&iter, &id, &label);)
        if (g_strcmp0(label, g_hash_table_lookup(device->labels, id)) != 0)
            g_hash_table_insert(changes, id, label);
    return mux_bench_set_labels(cli->bench, device, changes, error);
}

/* Reads the devices and stores their settings in `preset`. Returns the devices with the states that
 * were read. Unref the result. */
static GPtrArray *read_devices_into_preset(MuxCli *cli, const char *const *chips, MuxPreset *preset,
                                           GError **error)
{
    g_autoptr(GPtrArray) named = mux_cli_get_devices(cli, chips, error);
    g_autoptr(GPtrArray) all = named ? mux_bench_list_devices(cli->bench, error) : NULL;
    if (!all)
        return NULL;
    if (whole_bench) {
        for (size_t i = 0; i < all->len; i++) {
            MuxDevice *device = all->pdata[i];
            if (!mux_devices_find(named, &device->path) && mux_cli_device_has_settings(device))
                g_ptr_array_add(named, mux_device_ref(device));
        }
    }
    if (named->len == 0) {
        mux_fail(error, MUX_ERROR_INPUT,
                 "nothing has been sent to any chip through this adapter\n"
                 "Name the chips to save, after the file's name.");
        return NULL;
    }
    if (!check_label_options_are_valid(named, all, error))
        return NULL;
    return mux_bench_read_into_preset(cli->bench, named, all, clear ? MUX_SETTINGS_CLEAR : 0,
                                      preset, error);
}

static void report_saved_device(MuxCli *cli, GString *json, const MuxPresetDevice *saved,
                                const GPtrArray *devices)
{
    const MuxPath path = mux_preset_get_path(saved);
    MuxDevice *device = mux_devices_find(devices, &path);
    g_autofree char *doubts = device ? mux_preset_describe_assumed(saved, device->state) : NULL;
    if (doubts)
        mux_cli_print_message("%s", doubts);
    g_autoptr(GError) error = NULL;
    if (device && labels && !from.path && !store_labels_on_bench(cli, saved, device, &error))
        mux_cli_print_message("warning: the labels are saved in the preset, but could not be "
                              "stored for the devices: %s",
                              error->message);
    mux_cli_begin_preset_device_json(json, saved, &path);
    mux_json_add_text(json, "doubts", doubts);
    mux_json_close(json, '}');
}

static void report_saved_preset(MuxCli *cli, const MuxPreset *preset, const GPtrArray *devices,
                                const char *path, const char *text)
{
    g_autoptr(GString) json = g_string_new(NULL);
    mux_cli_begin_preset_json(json, preset);
    for (size_t i = 0; i < preset->devices->len; i++)
        report_saved_device(cli, json, preset->devices->pdata[i], devices);
    mux_cli_end_preset_devices_json(json, cli);
    mux_json_add_text(json, "path", path);
    mux_json_add_text(json, "text", text);
    mux_json_close(json, '}');

    if (cli->json)
        mux_json_print(json);
    else if (!path)
        fputs(text, stdout);
    else
        mux_cli_print_message("saved %s", path);
}

/* Returns an empty preset with a name. The name comes from --name if that is given. Otherwise it is
 * the FILE argument (with --library), or the name of the file `path`. `path` is NULL if the preset
 * goes to standard output. */
static MuxPreset *make_empty_named_preset(const char *file_argument, const char *path)
{
    if (name && *name)
        return mux_preset_new(name, note);
    if (to_library)
        return mux_preset_new(file_argument, note);
    g_autofree char *file_name = mux_preset_make_name_from_file_name(path ? path : "Preset");
    return mux_preset_new(file_name, note);
}

static MuxExit run_preset_save(MuxCli *cli, const char *const *args, GError **error)
{
    if (!check_usage(cli, args, error))
        return MUX_EXIT_USAGE;
    const bool to_output = !to_library && g_str_equal(args[0], "-");
    g_autofree char *path = to_library  ? mux_library_make_path(args[0], error)
                            : to_output ? NULL
                                        : g_strdup(args[0]);
    if (!path && !to_output)
        return MUX_EXIT_FAILED;
    /* Refuse an existing file now. Saving would refuse it too, but only after all chips were
     * read. */
    if (path && !force && g_file_test(path, G_FILE_TEST_IS_REGULAR)) {
        mux_cli_fail_file_exists(path, error);
        return MUX_EXIT_USAGE;
    }

    g_autoptr(MuxPreset) preset = make_empty_named_preset(args[0], path);
    g_autoptr(GPtrArray) devices =
        from.path ? mux_fill_preset_from_file(cli, &from, args + 1, whole_bench, preset, error)
                  : read_devices_into_preset(cli, args + 1, preset, error);
    if (!devices || !add_labels(preset, error))
        return MUX_EXIT_FAILED;
    g_autofree char *text = mux_preset_format(preset, path);
    if (path && !mux_cli_save_text(path, text, force, error))
        return MUX_EXIT_FAILED;
    report_saved_preset(cli, preset, devices, path, text);
    return MUX_EXIT_DONE;
}

const MuxCliCommand mux_command_preset_save = {
    .name = "preset save",
    .arguments = "FILE CHIP...",
    .summary = "save the chips' settings in a file",
    .help =
        "muxctl reads the values from the chip. For a chip that cannot be read, it saves the "
        "values\n"
        "that it last sent, and says so. The command changes no setting, but it may select a page\n"
        "or a bus switch's channel. A FILE of - means standard output.\n"
        "If a read would clear a register's flags, that register is read only with --clear.\n\n"
        "  muxctl preset save bench.yaml CHIP --name 'Morning test' --label ID=Camera\n"
        "  muxctl preset save vendor.yaml CHIP --from boot.sr",
    .options = options,
    .min_args = 1,
    .max_args = -1,
    .run = run_preset_save,
};

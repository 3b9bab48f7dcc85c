#include "common.h"
#include "labels.h"

#include "preset/library.h"

#include <stdio.h>

static char *name, *note;
static GStrv labels;
static gboolean whole_bench, to_library, force;

static const GOptionEntry options[] = {
    { "name", 0, 0, G_OPTION_ARG_FILENAME, &name, "its name (default: the file's)", "TEXT" },
    { "note", 0, 0, G_OPTION_ARG_FILENAME, &note, "a note to keep with it", "TEXT" },
    { "label", 0, 0, G_OPTION_ARG_FILENAME_ARRAY, &labels,
      "your name for an input or output; with several chips, CHIP.ID=TEXT", "ID=TEXT" },
    { "all", 0, 0, G_OPTION_ARG_NONE, &whole_bench,
      "also every chip that was last used on this adapter" },
    { "library", 0, 0, G_OPTION_ARG_NONE, &to_library, "take FILE as a name in your library" },
    { "force", 0, 0, G_OPTION_ARG_NONE, &force, "replace a file that is there" },
    { NULL },
};

static bool check_usage(MuxCli *cli, const char *const *args, GError **error)
{
    if (!to_library && !strpbrk(args[0], "./") &&
        mux_catalog_parse(cli->catalog, args[0], &(int){ 0 }, NULL))
        return mux_fail(error, MUX_ERROR_INPUT,
                        "%s is a chip, but the file comes first\n"
                        "Write muxctl preset save FILE.yaml %s",
                        args[0], args[0]);
    if (!args[1] && !whole_bench)
        return mux_fail(error, MUX_ERROR_INPUT,
                        "no chip is named\nName the chips after the file, or add --all.");
    if (to_library && name)
        return mux_fail(error, MUX_ERROR_INPUT,
                        "with --library, FILE is the name\nLeave --name out.");
    if (!*args[0])
        return mux_fail(error, MUX_ERROR_INPUT, "the file's name is empty\nGive it one.");
    for (const char *const *arg = args + 1; *arg; arg++)
        if (!mux_cli_parse_chip(cli, *arg, &(int){ 0 }, error))
            return false;
    return true;
}

static bool fill_bench(MuxCli *cli, const char *const *chips, GError **error)
{
    for (; *chips; chips++) {
        int address;
        const MuxChip *chip = mux_catalog_parse(cli->catalog, *chips, &address, error);
        if (!chip || !mux_bench_add(cli->bench, chip, address, error))
            return false;
    }
    for (uint8_t address = 0; whole_bench && address < MUX_N_ADDRESSES; address++)
        mux_bench_recall(cli->bench, cli->catalog, address);
    return mux_bench_get_devices(cli->bench)->len > 0 ||
           mux_fail(error, MUX_ERROR_INPUT,
                    "nothing has been sent to any chip through this adapter\n"
                    "Name the chips after the file.");
}

/* "ID=TEXT", or "CHIP.ID=TEXT" with a chip's id or address. */
static bool add_label(MuxPreset *preset, const char *label, GError **error)
{
    g_auto(GStrv) sides = g_strsplit(label, "=", 2);
    if (g_strv_length(sides) < 2)
        return mux_fail(error, MUX_ERROR_INPUT, "'%s' is not a label\nWrite --label ID=TEXT.",
                        label);
    g_auto(GStrv) parts = g_strsplit(sides[0], ".", 2);
    const bool has_chip = g_strv_length(parts) == 2;
    if (!has_chip && preset->devices->len > 1)
        return mux_fail(error, MUX_ERROR_INPUT,
                        "the label '%s' does not say which chip it is for\n"
                        "Write CHIP.%s or ADDRESS.%s.",
                        label, sides[0], sides[0]);
    MuxPresetDevice *device =
        has_chip ? mux_preset_find_device(preset, parts[0], error) : preset->devices->pdata[0];
    return device && mux_preset_set_label(device, has_chip ? parts[1] : sides[0], sides[1], error);
}

static bool add_labels(MuxPreset *preset, GError **error)
{
    for (GStrv label = labels; label && *label; label++)
        if (!add_label(preset, *label, error))
            return false;
    return true;
}

/* On chips without fields, so that a mistyped label is found before the bus is read. */
static bool check_labels(const GPtrArray *devices, GError **error)
{
    g_autoptr(MuxPreset) trial = mux_preset_new("", NULL);
    for (size_t i = 0; i < devices->len; i++) {
        const MuxDevice *device = devices->pdata[i];
        mux_preset_add(trial, device->chip, device->address);
    }
    return add_labels(trial, error);
}

static bool read_bench(MuxCli *cli, MuxPreset *preset, GError **error)
{
    const GPtrArray *devices = mux_bench_get_devices(cli->bench);
    if (!check_labels(devices, error))
        return false;
    for (size_t i = 0; i < devices->len; i++) {
        const MuxDevice *device = devices->pdata[i];
        g_autoptr(GHashTable) known = mux_labels_recall(cli, device);
        if (!mux_bench_refresh(cli->bench, device->address, error) ||
            !mux_preset_add_known(preset, device, known, error))
            return false;
    }
    return add_labels(preset, error);
}

static void report(MuxCli *cli, const MuxPreset *preset, const char *path, const char *text)
{
    g_autoptr(JsonBuilder) builder = json_builder_new();
    mux_cli_begin_preset(builder, preset);
    for (size_t i = 0; i < preset->devices->len; i++) {
        const MuxPresetDevice *device = preset->devices->pdata[i];
        const uint8_t address = mux_preset_get_address(device);
        const MuxDevice *saved = mux_bench_find(cli->bench, address);
        mux_labels_remember(cli, saved, device->labels, false);
        g_autofree char *doubts = mux_preset_describe_doubts(device, &saved->state);
        if (doubts)
            mux_cli_say("%s", doubts);
        mux_cli_begin_preset_device(builder, device, address);
        mux_json_add_text(builder, "doubts", doubts);
        json_builder_end_object(builder);
    }
    mux_cli_end_preset_devices(builder, cli);
    mux_json_add_text(builder, "path", path);
    mux_json_add_text(builder, "text", text);
    json_builder_end_object(builder);

    if (cli->json)
        mux_json_print(builder);
    else if (!path)
        fputs(text, stdout);
    else
        mux_cli_say("saved %s", path);
}

static MuxExit run(MuxCli *cli, const char *const *args, GError **error)
{
    if (!check_usage(cli, args, error))
        return MUX_EXIT_USAGE;
    const bool to_output = !to_library && g_str_equal(args[0], "-");
    g_autofree char *path = to_library  ? mux_library_make_path(args[0], error)
                            : to_output ? NULL
                                        : g_strdup(args[0]);
    if (!path && !to_output)
        return MUX_EXIT_FAILED;
    /* The save itself would refuse too, but only after the bus was used. */
    if (path && !force && g_file_test(path, G_FILE_TEST_IS_REGULAR)) {
        mux_cli_refuse_to_replace(path, error);
        return MUX_EXIT_USAGE;
    }

    g_autofree char *fallback =
        to_library ? g_strdup(args[0]) : mux_preset_name_after_file(path ? path : "Preset");
    g_autoptr(MuxPreset) preset = mux_preset_new(name && *name ? name : fallback, note);
    if (!mux_cli_connect(cli, error) || !fill_bench(cli, args + 1, error) ||
        !read_bench(cli, preset, error))
        return MUX_EXIT_FAILED;
    g_autofree char *text = mux_preset_format(preset, path);
    if (path && !mux_cli_save_text(path, text, force, error))
        return MUX_EXIT_FAILED;
    report(cli, preset, path, text);
    return MUX_EXIT_DONE;
}

const MuxCommand mux_command_preset_save = {
    .name = "preset save",
    .arguments = "FILE CHIP...",
    .summary = "save the chips' settings in a file",
    .help = "A chip that can be read is read. For another, what was last sent is saved, and a\n"
            "message says so. Nothing is written to any chip. A FILE of - is standard output.\n"
            "\n"
            "  muxctl preset save bench.yaml CHIP --name 'Morning test' --label ID=Camera",
    .options = options,
    .min_args = 1,
    .max_args = -1,
    .run = run,
};

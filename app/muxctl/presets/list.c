#include "common.h"

#include "preset/library.h"

#include <stdio.h>

static bool has_chip(const MuxLibraryItem *item, const MuxChip *chip)
{
    if (!item->preset)
        return false;
    for (size_t i = 0; i < item->preset->devices->len; i++) {
        const MuxPresetDevice *device = item->preset->devices->pdata[i];
        if (g_str_equal(device->chip->id, chip->id))
            return true;
    }
    return false;
}

/* Sorts by file name, which keeps each chip's examples together. */
static int compare_items(const void *a, const void *b)
{
    const MuxLibraryItem *left = *(MuxLibraryItem *const *)a, *right = *(MuxLibraryItem *const *)b;
    return left->shipped != right->shipped ? left->shipped - right->shipped
                                           : strcmp(left->path, right->path);
}

static void print_items(const GPtrArray *items)
{
    int width = 0;
    for (size_t i = 0; i < items->len; i++) {
        const MuxLibraryItem *item = items->pdata[i];
        g_autofree char *id = mux_preset_make_name_from_file_name(item->path);
        width = MAX(width, (int)strlen(id));
    }
    for (size_t i = 0; i < items->len; i++) {
        const MuxLibraryItem *item = items->pdata[i];
        g_autofree char *id = mux_preset_make_name_from_file_name(item->path);
        g_autoptr(GString) line = g_string_new(NULL);
        g_string_printf(line, "%-*s  %-7s  %s (", width, id, item->shipped ? "example" : "yours",
                        item->name);
        if (item->preset) {
            for (size_t d = 0; d < item->preset->devices->len; d++) {
                const MuxPresetDevice *device = item->preset->devices->pdata[d];
                g_string_append_printf(line, "%s%s", d ? ", " : "", device->chip->id);
            }
        }
        g_autofree char *flat = mux_cli_join_text_into_one_line(line->str);
        printf("%s%s)\n", flat, item->preset ? "" : "faulty");
        if (item->error)
            mux_cli_print_message("warning: %s", item->error->message);
    }
}

static void add_item(GString *json, const MuxLibraryItem *item)
{
    g_autoptr(MuxPreset) blank = mux_preset_new(item->name, NULL);
    const MuxPreset *preset = item->preset ? item->preset : blank;
    mux_cli_begin_preset_json(json, preset);
    for (size_t i = 0; i < preset->devices->len; i++) {
        const MuxPresetDevice *device = preset->devices->pdata[i];
        const MuxPath path = mux_preset_get_path(device);
        mux_cli_begin_preset_device_json(json, device, &path);
        mux_json_close(json, '}');
    }
    mux_json_close(json, ']');
    g_autofree char *id = mux_preset_make_name_from_file_name(item->path);
    mux_json_add_text(json, "id", id);
    mux_json_add_text(json, "path", item->path);
    mux_json_add_flag(json, "shipped", item->shipped);
    if (item->error)
        mux_json_add_error(json, "error", item->error);
    else
        mux_json_add_null(json, "error");
    mux_json_close(json, '}');
}

static MuxExit run_preset_list(MuxCli *cli, const char *const *args, GError **error)
{
    const MuxChip *chip = args[0] ? mux_cli_find_chip(cli, args[0], error) : NULL;
    if (args[0] && !chip)
        return MUX_EXIT_USAGE;
    g_autoptr(GPtrArray) items =
        mux_library_list(cli->catalog, chip ? (const char *[]){ chip->id, NULL } : NULL);
    if (chip) {
        for (unsigned i = items->len; i-- > 0;)
            if (!has_chip(items->pdata[i], chip))
                g_ptr_array_remove_index(items, i);
    }
    g_ptr_array_sort(items, compare_items);
    if (!cli->json) {
        print_items(items);
        return MUX_EXIT_DONE;
    }
    g_autoptr(GString) json = g_string_new(NULL);
    mux_json_open(json, NULL, '{');
    mux_json_open(json, "presets", '[');
    for (size_t i = 0; i < items->len; i++)
        add_item(json, items->pdata[i]);
    mux_json_close(json, ']');
    mux_json_close_and_print(json);
    return MUX_EXIT_DONE;
}

const MuxCliCommand mux_command_preset_list = {
    .name = "preset list",
    .arguments = "[CHIP]",
    .summary = "list your presets and the examples",
    .help = "In the other preset commands, FILE may be a name from this list.\n"
            "Your own presets are the files in ~/.local/share/muxbench/presets.\n\n"
            "  muxctl preset list",
    .max_args = 1,
    .run = run_preset_list,
};

#include "common.h"

#include "base/files.h"
#include "bench/snapshot.h"
#include "preset/library.h"

MuxPreset *mux_cli_open_preset(MuxCli *cli, const char *word, GStrv moves, GError **error)
{
    g_autofree char *path = mux_library_find(word, error);
    g_autoptr(MuxPreset) preset = path ? mux_preset_load(path, cli->catalog, error) : NULL;
    if (!preset || !mux_preset_set_addresses(preset, (const char *const *)moves, error))
        return NULL;
    for (size_t i = 0; i < preset->load_notes->len; i++)
        mux_cli_print_message("note: %s", (const char *)preset->load_notes->pdata[i]);
    for (size_t i = 0; i < preset->devices->len; i++) {
        const MuxPresetDevice *device = preset->devices->pdata[i];
        if (device->chip->replaces_shipped)
            mux_cli_print_message("note: %s replaces the built-in %s", device->chip->path,
                                  device->chip->id);
    }
    return g_steal_pointer(&preset);
}

GPtrArray *mux_cli_make_changes_from_preset(MuxCli *cli, MuxPreset *preset, bool merge,
                                            GError **error)
{
    MuxSegment via;
    return mux_cli_open_adapter_and_log(cli, error) &&
                   mux_bench_find_segment(cli->bench, cli->via, &via, error) &&
                   mux_preset_move_to_segment(preset, &via, error)
               ? mux_bench_make_changes_from_preset(cli->bench, preset, merge, error)
               : NULL;
}

bool mux_cli_fail_file_exists(const char *path, GError **error)
{
    return mux_fail(error, MUX_ERROR_EXISTS,
                    "%s exists already, and was not changed\n"
                    "Add --force to replace it, or choose another name.",
                    path);
}

bool mux_cli_save_text(const char *path, const char *text, bool force, GError **error)
{
    if (mux_file_save(path, text, force ? MUX_SAVE_REPLACE : MUX_SAVE_NEW, error))
        return true;
    if (!g_error_matches(*error, MUX_ERROR, MUX_ERROR_EXISTS))
        return false;
    g_clear_error(error);
    return mux_cli_fail_file_exists(path, error);
}

void mux_cli_begin_preset_json(GString *json, const MuxPreset *preset)
{
    mux_json_open(json, NULL, '{');
    mux_json_add_text(json, "name", preset->name);
    mux_json_add_text(json, "note", preset->note);
    mux_json_open(json, "devices", '[');
}

void mux_cli_end_preset_devices_json(GString *json, const MuxCli *cli)
{
    mux_json_close(json, ']');
    mux_json_add_text(json, "adapter", cli->connected ? mux_bench_get_info(cli->bench)->id : NULL);
}

void mux_cli_begin_preset_device_json(GString *json, const MuxPresetDevice *device,
                                      const MuxPath *path)
{
    g_autofree char *where = mux_path_format(path);
    mux_json_begin_chip(json, device->chip, path->address);
    mux_json_add_text(json, "name", device->name);
    mux_json_add_text(json, "path", where);
    mux_labels_show(json, device->labels);
}

bool mux_cli_device_has_settings(const MuxDevice *device)
{
    g_autoptr(GPtrArray) notes = g_ptr_array_new_with_free_func(g_free);
    const bool has_settings = mux_device_has_settings(device, notes);
    for (size_t i = 0; i < notes->len; i++)
        mux_cli_print_message("%s", (const char *)notes->pdata[i]);
    return has_settings;
}

#include "common.h"
#include "labels.h"

#include "base/files.h"
#include "preset/export.h"
#include "preset/library.h"

MuxPreset *mux_cli_open_preset(MuxCli *cli, const char *word, GStrv aims, GError **error)
{
    g_autofree char *path = mux_library_find(cli->catalog, word, error);
    g_autoptr(MuxPreset) preset = path ? mux_preset_load(path, cli->catalog, error) : NULL;
    if (!preset || !mux_preset_aim(preset, (const char *const *)aims, error))
        return NULL;
    for (size_t i = 0; i < preset->devices->len; i++) {
        const MuxPresetDevice *device = preset->devices->pdata[i];
        if (device->chip->replaces_shipped)
            mux_cli_say("note: %s replaces the built-in %s", device->chip->path, device->chip->id);
    }
    return g_steal_pointer(&preset);
}

bool mux_cli_refuse_to_replace(const char *path, GError **error)
{
    return mux_fail(error, MUX_ERROR_EXISTS,
                    "%s exists already, and was left alone\n"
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
    return mux_cli_refuse_to_replace(path, error);
}

char *mux_cli_flatten(const char *text)
{
    g_auto(GStrv) lines = mux_export_split_lines(text);
    return g_strjoinv(" ", lines);
}

void mux_cli_begin_preset(JsonBuilder *builder, const MuxPreset *preset)
{
    json_builder_begin_object(builder);
    mux_json_add_text(builder, "name", preset->name);
    mux_json_add_text(builder, "note", preset->note);
    mux_json_begin_array(builder, "devices");
}

void mux_cli_end_preset_devices(JsonBuilder *builder, const MuxCli *cli)
{
    json_builder_end_array(builder);
    mux_json_add_text(builder, "adapter", mux_bench_get_bus(cli->bench)->id);
}

void mux_cli_begin_preset_device(JsonBuilder *builder, const MuxPresetDevice *device,
                                 uint8_t address)
{
    mux_json_begin_chip(builder, device->chip, address);
    mux_labels_show(builder, device->labels);
}

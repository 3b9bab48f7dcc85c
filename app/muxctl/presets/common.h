/* What the preset commands share. */
#pragma once

#include "../chips/fields.h"
#include "../labels.h"

/* The entry for --address, which fills a GStrv for mux_cli_open_preset. */
#define MUX_OPTION_ADDRESS(moves)                                                               \
    {                                                                                           \
        "address", 0, 0, G_OPTION_ARG_STRING_ARRAY, moves,                                      \
            "use another address than the preset's; with several chips, write CHIP@ADDRESS or " \
            "OLD=NEW",                                                                          \
            "ADDRESS"                                                                           \
    }

/* Loads the file or the library's preset that `word` names, and gives its chips the addresses of
 * `moves`. Free the result. */
MuxPreset *mux_cli_open_preset(MuxCli *cli, const char *word, GStrv moves, GError **error);
/* Connects, puts the preset behind --via, and gives a MuxChange for each device. Unref the result.
 */
GPtrArray *mux_cli_make_changes_from_preset(MuxCli *cli, MuxPreset *preset, bool merge,
                                            GError **error);

/* Saves the text atomically. Without `force`, it refuses to replace a file. */
bool mux_cli_save_text(const char *path, const char *text, bool force, GError **error);
bool mux_cli_fail_file_exists(const char *path, GError **error);

/* Opens an object with the preset's name and note, and in it the array "devices". */
void mux_cli_begin_preset_json(GString *json, const MuxPreset *preset);
/* Closes that array, and adds "adapter", which is null if none was used. */
void mux_cli_end_preset_devices_json(GString *json, const MuxCli *cli);
/* Opens an object for that array, with the chip's id, its place at `path`, its name and labels. */
void mux_cli_begin_preset_device_json(GString *json, const MuxPresetDevice *device,
                                      const MuxPath *path);

/* Whether --all includes the device. If the device is left out unexpectedly, it prints the
 * reason. */
bool mux_cli_device_has_settings(const MuxDevice *device);

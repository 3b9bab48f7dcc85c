/* What the preset commands share. */
#pragma once

#include "../chips/fields.h"
#include "../labels.h"

/* A macro that defines the command-line option --address. The option's values are stored in
 * `moves`, a GStrv. Pass that to mux_cli_open_preset. */
#define MUX_OPTION_ADDRESS(moves)                                                               \
    {                                                                                           \
        "address", 0, 0, G_OPTION_ARG_STRING_ARRAY, moves,                                      \
            "use another address than the preset's; with several chips, write CHIP@ADDRESS or " \
            "OLD=NEW",                                                                          \
            "ADDRESS"                                                                           \
    }

/* Loads a preset. `word` is a file name, or a name in the preset library. `moves` has the values of
 * the option --address, which move the preset's chips to other addresses. Free the result. */
MuxPreset *mux_cli_open_preset(MuxCli *cli, const char *word, GStrv moves, GError **error);
/* Opens the adapter, and returns one MuxChange for each device of the preset. If the user gave
 * --via, the preset's devices are first moved behind that channel. Unref the result. */
GPtrArray *mux_cli_make_changes_from_preset(MuxCli *cli, MuxPreset *preset, bool merge,
                                            GError **error);

/* Saves the text atomically. Without `force`, it refuses to replace a file. */
bool mux_cli_save_text(const char *path, const char *text, bool force, GError **error);
bool mux_cli_fail_file_exists(const char *path, GError **error);

/* Opens a JSON object with the preset's name and note, and opens the array "devices" inside it. */
void mux_cli_begin_preset_json(GString *json, const MuxPreset *preset);
/* Closes the array "devices", and adds the key "adapter". Its value is null if no adapter was
 * used. */
void mux_cli_end_preset_devices_json(GString *json, const MuxCli *cli);
/* Opens a JSON object for one device in the array "devices". It adds the chip's id, the device's
 * path, its name and its labels. */
void mux_cli_begin_preset_device_json(GString *json, const MuxPresetDevice *device,
                                      const MuxPath *path);

/* Whether `preset save --all` should save this device. A memory is not saved, and neither is an
 * unknown chip that may be a memory. If that could surprise the user, the reason is printed. */
bool mux_cli_device_has_settings(const MuxDevice *device);

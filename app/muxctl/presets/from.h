/* muxctl preset save --from: saves the state that a recording or a script ends with. */
#pragma once

#include "../cli.h"

/* The options of --from. Only `path` is required. */
typedef struct {
    char *path, *section, *bus, *scl, *sda;
    int address_bits;
} MuxFromOptions;

/* Works out the settings that `chips` have at the end of a recording or a script, and adds them to
 * `preset`. Each chip is assumed to start in its power-on state. For plain registers, only the
 * written values are saved. With `all`, the chips that a log names are added too. It warns about
 * writes that a preset cannot store. Returns the devices (a list of MuxDevice) with their final
 * states. Unref the result. */
GPtrArray *mux_fill_preset_from_file(MuxCli *cli, const MuxFromOptions *options,
                                     const char *const *chips, bool all, MuxPreset *preset,
                                     GError **error);

/* preset save --from: the state that a recording or a script leaves. */
#pragma once

#include "../cli.h"

/* The options of --from. Only `path` is required. */
typedef struct {
    char *path, *section, *bus, *scl, *sda;
    int address_bits;
} MuxFromOptions;

/* Follows the file from the power-on state of `chips`, and adds them to `preset` with the fields
 * that it sets. Plain registers get only the values that it writes. With `all`, it adds the chips
 * that a log names too. It warns of what a preset cannot hold. Returns those devices (of MuxDevice)
 * as the file leaves them. Unref the result. */
GPtrArray *mux_fill_preset_from_file(MuxCli *cli, const MuxFromOptions *options,
                                     const char *const *chips, bool all, MuxPreset *preset,
                                     GError **error);

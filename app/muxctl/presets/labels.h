/* The user's names for a chip's inputs and outputs, kept from the last preset that was loaded or
 * saved for its adapter and address. */
#pragma once

#include "../cli.h"

#include "preset/preset.h"

/* From id to name, and empty if there are none. Unref the result. */
GHashTable *mux_labels_recall(const MuxCli *cli, const MuxDevice *device);
/* With `merge`, earlier names that `labels` lacks stay. A failure is only warned of. */
void mux_labels_remember(const MuxCli *cli, const MuxDevice *device, GHashTable *labels,
                         bool merge);
/* Prints them, or with a `builder` adds them to it as the object "labels". */
void mux_labels_show(JsonBuilder *builder, GHashTable *labels);

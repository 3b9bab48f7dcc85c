/* The user's names for a chip's inputs and routes, as board files and presets give them. */
#pragma once

#include "chip/chip.h"

/* Returns the ids that can be labelled, inputs before routes, ending with NULL. Unref it. */
GPtrArray *mux_labels_list_ids(const MuxChip *chip);
/* `id` is an input's or a route's, as people type it. A NULL or empty `name` removes the label. */
bool mux_labels_set(GHashTable *labels, const MuxChip *chip, const char *id, const char *name,
                    GError **error);

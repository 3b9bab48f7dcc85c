/* Labels: the user's own names for a chip's inputs and routes. Board files and presets contain
 * them. */
#pragma once

#include "chip/chip.h"

/* Returns the ids that can have a label: first the inputs, and then the routes. The list ends with
 * NULL. Unref it. */
GPtrArray *mux_labels_list_ids(const MuxChip *chip);
/* Sets the label of an input or a route to `name`. `id` may be in any spelling that users type. A
 * NULL or empty `name` removes the label. */
bool mux_labels_set(GHashTable *labels, const MuxChip *chip, const char *id, const char *name,
                    GError **error);

/* How a preset file refers to descriptions. */
#pragma once

#include "preset/preset.h"

/* The chip's id, or its absolute path if the catalog does not find it by id. Free the result. */
char *mux_preset_refer_to_chip(const MuxChip *chip);
/* The absolute folder that a preset's relative paths start from. Free the result. */
char *mux_preset_find_folder(const char *path);
/* Looks for a description that is no longer at the absolute path `missing`, in case it was moved
 * together with the preset, which is in `folder`. Returns its path, or NULL. Free the result. */
char *mux_preset_find_moved(const char *missing, const char *folder);

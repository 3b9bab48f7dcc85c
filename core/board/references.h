/* Writes and resolves the paths with which board files and presets refer to chip descriptions. */
#pragma once

#include "chip/chip.h"

/* Returns the absolute folder that the relative paths in the file at `path` start from. For a
 * symbolic link, that is the folder of the real file. Free the result. */
char *mux_find_real_folder_of_file(const char *path);
/* Returns the text with which the file at `path` should name `chip`. That is the chip's id if the
 * catalog finds it by id. Otherwise it is the path of its description. That path is relative if the
 * two files are near each other, so that they can be moved together. `path` may be NULL. Free the
 * result. */
char *mux_make_chip_reference_for_file(const MuxChip *chip, const char *path);
/* A file in `folder` names a description by the absolute path `missing`, which no longer exists.
 * This looks for the description near `folder`, in case both files were moved together. Returns its
 * path, or NULL. Free it. */
char *mux_find_moved_description(const char *missing, const char *folder);

/* Writes and resolves the paths with which board files and presets refer to chip descriptions. */
#pragma once

#include "chip/chip.h"

/* Returns the absolute folder that the relative paths in the file at `path` start from. For a
 * symbolic link, that is the folder of the real file. Free the result. */
char *mux_find_real_folder_of_file(const char *path);
/* Returns the text by which a board file or a preset should refer to `chip`. `path` is the name of
 * that file, or NULL. For a chip in the catalog, the text is its id. Otherwise it is the file name
 * of the chip's description. That name is relative if the two files are near each other, so that
 * they can be moved together. Free the result. */
char *mux_make_chip_reference_for_file(const MuxChip *chip, const char *path);
/* A file in `folder` names a description by the absolute path `missing`, which no longer exists.
 * This looks for the description near `folder`, in case both files were moved together. Returns its
 * path, or NULL. Free it. */
char *mux_find_moved_description(const char *missing, const char *folder);

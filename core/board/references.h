/* How a board file or a preset refers to a chip's description. */
#pragma once

#include "chip/chip.h"

/* Returns the absolute folder that the relative paths in the file at `path` start from. For a
 * symbolic link, that is the folder of the real file. Free the result. */
char *mux_find_real_folder_of_file(const char *path);
/* Returns the chip's id, or its description's path if the catalog does not find it by id. That path
 * is relative if the description is near the file at `path`, so that both can be moved together.
 * `path` may be NULL. Free the result. */
char *mux_make_chip_reference_for_file(const MuxChip *chip, const char *path);
/* Looks for a description that is no longer at the absolute path `missing`, in case it was moved
 * together with the file that names it, which is in `folder`. Returns its path, or NULL. Free it.
 */
char *mux_find_moved_description(const char *missing, const char *folder);

#include "board/references.h"

#include "base/files.h"

#include <stdlib.h>
#include <string.h>

/* Returns the absolute path. Symbolic links are resolved in the part that exists. */
static char *resolve_path(const char *path)
{
    char *real = realpath(path, NULL);
    char *resolved = real ? g_strdup(real) : g_canonicalize_filename(path, NULL);
    free(real);
    return resolved;
}

char *mux_find_real_folder_of_file(const char *path)
{
    g_autofree char *file = resolve_path(path);
    g_autofree char *folder = g_path_get_dirname(file);
    return resolve_path(folder);
}

static bool can_catalog_find_chip_by_id(const MuxChip *chip)
{
    if (!chip->is_users)
        return true;
    g_autofree char *folder = g_path_get_dirname(chip->path);
    g_autofree char *real_folder = resolve_path(folder);
    g_autofree char *own = mux_dir_get_path(MUX_DIR_DATA, "chips");
    g_autofree char *real_own = resolve_path(own);
    return strcmp(real_folder, real_own) == 0;
}

char *mux_make_chip_reference_for_file(const MuxChip *chip, const char *path)
{
    if (can_catalog_find_chip_by_id(chip))
        return g_strdup(chip->id);
    g_autofree char *file = resolve_path(chip->path);
    g_autofree char *folder = path ? mux_find_real_folder_of_file(path) : NULL;
    const bool is_inside = folder && g_str_has_prefix(file, folder) && file[strlen(folder)] == '/';
    return is_inside ? g_strconcat(".", file + strlen(folder), NULL) : g_steal_pointer(&file);
}

char *mux_find_moved_description(const char *missing, const char *folder)
{
    g_autofree char *parent = g_path_get_dirname(folder);
    const char *const starts[] = { folder, parent };
    /* The search uses ever shorter endings of the missing path: "a/b/chip.yaml", then
     * "b/chip.yaml", then "chip.yaml". The longest match is the most likely to be the right
     * file. */
    for (const char *tail = missing; tail; tail = strchr(tail + 1, '/')) {
        for (size_t i = 0; i < G_N_ELEMENTS(starts); i++) {
            g_autofree char *path = g_build_filename(starts[i], tail, NULL);
            if (g_file_test(path, G_FILE_TEST_IS_REGULAR))
                return g_steal_pointer(&path);
        }
    }
    return NULL;
}

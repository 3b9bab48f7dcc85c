/* The user's presets and the shipped examples, as files. Free every path that is returned. */
#pragma once

#include "preset/preset.h"

typedef struct {
    char *path;
    char *name;        /* the preset's name; for a faulty file, the name that the file gives */
    bool shipped;      /* an example: it can be duplicated, but not renamed or deleted */
    MuxPreset *preset; /* NULL if the file is faulty */
    GError *error;     /* if the preset does not load, the reason; else NULL */
} MuxLibraryItem;

/* Returns the presets (of MuxLibraryItem): the user's sorted by name, and then the examples sorted
 * by name. `chips` is NULL, or a list of ids that ends with NULL. With a list, only the examples
 * for those chips are loaded. Unref the result. */
GPtrArray *mux_library_list(MuxCatalog *catalog, const char *const *chips);
/* Returns the path of the preset whose name, or file name without its extension, is `word`. */
char *mux_library_find_path_by_name(const char *word, GError **error);
/* Returns `word` if it is an existing file. Otherwise it searches as mux_library_find_path_by_name
 * does. */
char *mux_library_find(const char *word, GError **error);

/* The user's folder, to watch for changes. It need not exist. */
char *mux_library_get_folder(void);
/* Returns the path at which to save a preset called `name`, and makes the folder. If the user has a
 * preset of that name, it is that preset's path, so mux_preset_save gives MUX_ERROR_EXISTS.
 * Otherwise it is a new file. */
char *mux_library_make_path(const char *name, GError **error);

/* Renames a preset, keeps the file's comments and layout, and returns the new path. A name that
 * another of the user's presets has gives MUX_ERROR_EXISTS. */
char *mux_library_rename(const char *path, const char *name, GError **error);
/* Copies any preset file into the user's folder, as "NAME copy" or "NAME copy 2". */
char *mux_library_duplicate(const char *path, MuxCatalog *catalog, GError **error);

/* Moves the file to deleted-presets/ in the user's data folder, and returns its path there. */
char *mux_library_move_to_deleted_folder(const char *path, GError **error);
/* Restores a deleted preset, and returns its path. It never replaces another file. */
char *mux_library_restore(const char *deleted, GError **error);

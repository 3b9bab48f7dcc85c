/* The preset library: the user's preset files and the shipped examples. The caller must free every
 * path that these functions return. */
#pragma once

#include "preset/preset.h"

typedef struct {
    char *path;
    char *name; /* the preset's name; it is read even from a file that has mistakes */
    /* true for a shipped example, which can be duplicated but not renamed or deleted */
    bool shipped;
    MuxPreset *preset; /* the loaded preset; NULL if the file has a mistake */
    GError *error;     /* if the preset does not load, the reason; else NULL */
} MuxLibraryItem;

/* Returns all presets (a list of MuxLibraryItem): first the user's, and then the examples, each
 * sorted by name. If `chips` is not NULL, only the examples for those chip ids are loaded; that
 * list ends with NULL. Unref the result. */
GPtrArray *mux_library_list(MuxCatalog *catalog, const char *const *chips);
/* Returns the path of the preset that `word` names. `word` is a preset's name, or its file name
 * without the extension. */
char *mux_library_find_path_by_name(const char *word, GError **error);
/* Returns the path of a preset. If `word` is an existing file, that is the result. Otherwise `word`
 * is looked up with mux_library_find_path_by_name. */
char *mux_library_find(const char *word, GError **error);

/* Returns the folder of the user's presets, so that it can be watched for changes. The folder may
 * not exist yet. */
char *mux_library_get_folder(void);
/* Returns the path at which to save a preset called `name`, and creates the folder if needed. If
 * the user already has a preset with that name, the result is that preset's path. */
char *mux_library_make_path(const char *name, GError **error);

/* Renames a preset, and returns its new path. The file's comments and layout are kept. It fails
 * with MUX_ERROR_EXISTS if another of the user's presets has that name. */
char *mux_library_rename(const char *path, const char *name, GError **error);
/* Copies any preset file into the user's folder, as "NAME copy" or "NAME copy 2". */
char *mux_library_duplicate(const char *path, MuxCatalog *catalog, GError **error);

/* Moves the file to deleted-presets/ in the user's data folder, and returns its path there. */
char *mux_library_move_to_deleted_folder(const char *path, GError **error);
/* Restores a deleted preset, and returns its path. It never replaces another file. */
char *mux_library_restore(const char *deleted, GError **error);

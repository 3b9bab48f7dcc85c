#include "preset/library.h"

#include "base/files.h"
#include "base/text.h"
#include "base/words.h"
#include "base/yaml-tree.h"
#include "preset/preset.h"

#include <errno.h>
#include <string.h>
#include <unistd.h>

static void free_item(void *data)
{
    MuxLibraryItem *item = data;
    g_free(item->path);
    g_free(item->name);
    mux_preset_free(item->preset);
    g_clear_error(&item->error);
    g_free(item);
}

char *mux_library_get_folder(void)
{
    return mux_dir_get_path(MUX_DIR_DATA, "presets");
}

static GPtrArray *list_files(MuxDir dir)
{
    GPtrArray *paths = g_ptr_array_new_with_free_func(g_free);
    g_autofree char *folder = mux_dir_get_path(dir, "presets");
    g_autoptr(GDir) listing = g_dir_open(folder, 0, NULL);
    if (!listing)
        return paths;
    for (const char *name; (name = g_dir_read_name(listing));) {
        g_autofree char *lower = g_ascii_strdown(name, -1);
        g_autofree char *path = g_build_filename(folder, name, NULL);
        /* Also accept the ending ".txt", which Windows Notepad adds without showing it. */
        bool is_yaml = g_str_has_suffix(lower, ".yaml") || g_str_has_suffix(lower, ".yml") ||
                       g_str_has_suffix(lower, ".yaml.txt");
        /* A broken link is listed, so that the user sees its error. A pipe is skipped, because
         * opening it would hang. */
        if (is_yaml && name[0] != '.' &&
            (g_file_test(path, G_FILE_TEST_IS_REGULAR) || !g_file_test(path, G_FILE_TEST_EXISTS)))
            g_ptr_array_add(paths, g_steal_pointer(&path));
    }
    return paths;
}

/* Returns the preset's name from the file, even if the rest of the file has mistakes. */
static char *read_name(const char *path)
{
    g_autoptr(MuxYaml) root = mux_yaml_load(path, NULL);
    const MuxYaml *name = mux_yaml_get(root, "name");
    return name && name->text && *name->text ? g_strdup(name->text)
                                             : mux_preset_make_name_from_file_name(path);
}

static int compare_items(const void *a, const void *b)
{
    const MuxLibraryItem *left = *(MuxLibraryItem *const *)a, *right = *(MuxLibraryItem *const *)b;
    if (left->shipped != right->shipped)
        return left->shipped ? 1 : -1;
    g_autofree char *left_name = g_utf8_casefold(left->name, -1);
    g_autofree char *right_name = g_utf8_casefold(right->name, -1);
    g_autofree char *left_key = g_utf8_collate_key_for_filename(left_name, -1);
    g_autofree char *right_key = g_utf8_collate_key_for_filename(right_name, -1);
    int order = strcmp(left_key, right_key);
    return order ? order : strcmp(left->path, right->path);
}

/* Whether the preset file names any of `chips`. It looks only at the file's text, and loads no
 * description. */
static bool preset_file_mentions_any_chip(const char *path, const char *const *chips)
{
    g_autoptr(MuxYaml) root = mux_yaml_load(path, NULL);
    const MuxYaml *devices = mux_yaml_get(root, "devices");
    if (!devices)
        return false;
    for (size_t i = 0; i < devices->n_items; i++) {
        const MuxYaml *chip = mux_yaml_get(devices->items[i], "chip");
        if (chip && chip->text && g_strv_contains(chips, chip->text))
            return true;
    }
    return false;
}

/* Adds an item for each preset file in the folder `dir`. If `catalog` is NULL, only the presets'
 * names are read. */
static void add_items(GPtrArray *items, MuxDir dir, MuxCatalog *catalog, const char *const *chips)
{
    g_autoptr(GPtrArray) paths = list_files(dir);
    for (size_t i = 0; i < paths->len; i++) {
        if (chips && !preset_file_mentions_any_chip(paths->pdata[i], chips))
            continue;
        MuxLibraryItem *item = g_new0(MuxLibraryItem, 1);
        item->path = g_strdup(paths->pdata[i]);
        item->shipped = dir == MUX_DIR_SHIPPED;
        item->preset = catalog ? mux_preset_load(item->path, catalog, &item->error) : NULL;
        item->name = item->preset ? g_strdup(item->preset->name) : read_name(item->path);
        g_ptr_array_add(items, item);
    }
}

static GPtrArray *list_items(MuxCatalog *catalog, const char *const *chips)
{
    GPtrArray *items = g_ptr_array_new_with_free_func(free_item);
    add_items(items, MUX_DIR_DATA, catalog, NULL);
    add_items(items, MUX_DIR_SHIPPED, catalog, chips);
    g_ptr_array_sort(items, compare_items);
    return items;
}

GPtrArray *mux_library_list(MuxCatalog *catalog, const char *const *chips)
{
    g_return_val_if_fail(catalog, NULL);
    return list_items(catalog, chips);
}

static bool is_same_name(const char *a, const char *b)
{
    g_autofree char *left = g_utf8_make_valid(a, -1), *right = g_utf8_make_valid(b, -1);
    g_autofree char *left_folded = g_utf8_casefold(g_strstrip(left), -1);
    g_autofree char *right_folded = g_utf8_casefold(g_strstrip(right), -1);
    return strcmp(left_folded, right_folded) == 0;
}

char *mux_library_find_path_by_name(const char *word, GError **error)
{
    g_return_val_if_fail(word, NULL);
    g_autoptr(GPtrArray) items = list_items(NULL, NULL);
    g_autoptr(GPtrArray) stems = g_ptr_array_new_null_terminated(1, g_free, TRUE);
    const MuxLibraryItem *found = NULL;
    for (size_t i = 0; i < items->len; i++) {
        const MuxLibraryItem *item = items->pdata[i];
        char *stem = mux_preset_make_name_from_file_name(item->path);
        g_ptr_array_add(stems, stem);
        if (!is_same_name(word, stem) && !is_same_name(word, item->name))
            continue;
        if (found && found->shipped == item->shipped) {
            mux_fail(error, MUX_ERROR_INPUT, "two presets are called '%s'\nName the file: %s or %s",
                     word, found->path, item->path);
            return NULL;
        }
        found = found ? found : item;
    }
    if (found)
        return g_strdup(found->path);

    g_autofree char *slug = mux_preset_make_file_safe_name(word, '-');
    g_autofree char *hint = mux_suggest_similar_words(slug, (const char *const *)stems->pdata);
    mux_fail(error, MUX_ERROR_INPUT,
             "%s: there is no such file, and no preset of that name in the library\n%s", word,
             g_str_has_prefix(hint, "Did") ? hint : "See muxctl preset list.");
    return NULL;
}

char *mux_library_find(const char *word, GError **error)
{
    g_return_val_if_fail(word, NULL);
    if (strcmp(word, "-") == 0 ||
        (g_file_test(word, G_FILE_TEST_EXISTS) && !g_file_test(word, G_FILE_TEST_IS_DIR)))
        return g_strdup(word);
    /* A word with a slash is returned even if the file does not exist. Loading it then gives the
     * right error. */
    const bool is_path = strchr(word, '/') != NULL;
    char *path = mux_library_find_path_by_name(word, is_path ? NULL : error);
    return path || !is_path ? path : g_strdup(word);
}

/* Returns the user's preset that is called `name`, or NULL. The preset at the path `except` is
 * ignored. */
static char *find_user_preset(const char *name, const char *except)
{
    g_autoptr(GPtrArray) paths = list_files(MUX_DIR_DATA);
    for (size_t i = 0; i < paths->len; i++) {
        g_autofree char *other = read_name(paths->pdata[i]);
        if (is_same_name(name, other) && g_strcmp0(paths->pdata[i], except) != 0)
            return g_strdup(paths->pdata[i]);
    }
    return NULL;
}

/* Returns an unused file path in the user's `subfolder`, and creates that folder. It tries the name
 * `file`, and then that name with -2, -3 and so on. `own` is the path of the preset's present file;
 * that name may be used again. */
static char *find_free_path(const char *subfolder, const char *file, const char *own,
                            GError **error)
{
    g_autofree char *folder = mux_dir_get_path(MUX_DIR_DATA, subfolder);
    if (g_mkdir_with_parents(folder, 0777) != 0) {
        mux_fail(error, MUX_ERROR_WRITE,
                 "%s could not be created: %s\n"
                 "Free some disk space, or make its parent folder writable.",
                 folder, g_strerror(errno));
        return NULL;
    }
    g_autofree char *stem = mux_preset_make_name_from_file_name(file);
    for (unsigned n = 1;; n++) {
        g_autofree char *path = n == 1 ? g_build_filename(folder, file, NULL)
                                       : g_strdup_printf("%s/%s-%u.yaml", folder, stem, n);
        if (g_strcmp0(path, own) == 0 ||
            !g_file_test(path, G_FILE_TEST_EXISTS | G_FILE_TEST_IS_SYMLINK))
            return g_steal_pointer(&path);
    }
}

static char *find_path_for_name(const char *name, const char *own, GError **error)
{
    g_autofree char *slug = mux_preset_make_file_safe_name(name, '-');
    g_autofree char *file = g_strconcat(slug, ".yaml", NULL);
    return find_free_path("presets", file, own, error);
}

static bool check_name(const char *name, GError **error)
{
    return !is_same_name(name, "") ||
           mux_fail(error, MUX_ERROR_INPUT, "the name is empty\nGive the preset a name.");
}

char *mux_library_make_path(const char *name, GError **error)
{
    g_return_val_if_fail(name, NULL);
    if (!check_name(name, error))
        return NULL;
    char *taken = find_user_preset(name, NULL);
    return taken ? taken : find_path_for_name(name, NULL, error);
}

/* Returns the text of the preset file, with the preset's name changed to `name`. */
static char *load_text_with_new_name(const char *path, const char *name, GError **error)
{
    g_autofree char *text = mux_text_load(path, MUX_YAML_MAX_SIZE, error);
    g_autoptr(MuxYaml) root = text ? mux_yaml_parse(text, path, error) : NULL;
    if (!root || !mux_yaml_check_format_version(root, MUX_PRESET_FORMAT, error))
        return NULL;
    return mux_yaml_replace_top_level_value(text, root, "name", name, "format", error);
}

static bool move_file(const char *from, const char *to, GError **error)
{
    g_autoptr(GFile) source = g_file_new_for_path(from), target = g_file_new_for_path(to);
    g_autoptr(GError) cause = NULL;
    return g_file_move(source, target, G_FILE_COPY_NOFOLLOW_SYMLINKS, NULL, NULL, NULL, &cause) ||
           mux_fail(error, MUX_ERROR_WRITE,
                    "%s\n"
                    "The preset was not moved. Check that its folder is writable.",
                    cause->message);
}

static bool check_is_user_preset(const char *path, GError **error)
{
    g_autofree char *folder = g_path_get_dirname(path), *own = mux_library_get_folder();
    return strcmp(folder, own) == 0 || mux_fail(error, MUX_ERROR_INPUT,
                                                "%s is not one of your presets\n"
                                                "Duplicate the preset, and change the copy.",
                                                path);
}

char *mux_library_rename(const char *path, const char *name, GError **error)
{
    g_return_val_if_fail(path && name, NULL);
    if (!check_is_user_preset(path, error) || !check_name(name, error))
        return NULL;
    g_autofree char *taken = find_user_preset(name, path);
    if (taken) {
        mux_fail(error, MUX_ERROR_EXISTS,
                 "you already have a preset called '%s'\nChoose another name.", name);
        return NULL;
    }
    g_autofree char *text = load_text_with_new_name(path, name, error);
    if (!text || !mux_file_save(path, text, MUX_SAVE_REPLACE, error))
        return NULL;
    /* The name inside the file is changed now. Also try to rename the file itself; it is no error
     * if that fails. */
    g_autofree char *fitting = find_path_for_name(name, path, NULL);
    return g_strdup(
        fitting && strcmp(fitting, path) != 0 && move_file(path, fitting, NULL) ? fitting : path);
}

static char *make_unused_name_for_copy(const char *original)
{
    for (unsigned n = 1;; n++) {
        g_autofree char *name = n == 1 ? g_strdup_printf("%s copy", original)
                                       : g_strdup_printf("%s copy %u", original, n);
        g_autofree char *taken = find_user_preset(name, NULL);
        if (!taken)
            return g_steal_pointer(&name);
    }
}

char *mux_library_duplicate(const char *path, MuxCatalog *catalog, GError **error)
{
    g_return_val_if_fail(path && catalog, NULL);
    g_autofree char *original = read_name(path);
    g_autofree char *name = make_unused_name_for_copy(original);
    g_autofree char *text = load_text_with_new_name(path, name, error);
    g_autofree char *target = text ? find_path_for_name(name, NULL, error) : NULL;
    if (!target)
        return NULL;

    /* Copying the file to a new folder can break a relative path to a description inside it. In
     * that case the preset is saved afresh instead of copied, which writes the right path. */
    g_autoptr(MuxPreset) here = mux_preset_parse(text, path, catalog, NULL);
    g_autoptr(MuxPreset) there = mux_preset_parse(text, target, catalog, NULL);
    g_autofree char *meant = here ? mux_preset_format(here, target) : NULL;
    g_autofree char *copied = there ? mux_preset_format(there, target) : NULL;
    bool survives = !here || g_strcmp0(meant, copied) == 0;
    return mux_file_save(target, survives ? text : meant, MUX_SAVE_NEW, error)
               ? g_steal_pointer(&target)
               : NULL;
}

static char *move_into_folder(const char *subfolder, const char *path, GError **error)
{
    g_autofree char *file = g_path_get_basename(path);
    g_autofree char *target = find_free_path(subfolder, file, NULL, error);
    return target && move_file(path, target, error) ? g_steal_pointer(&target) : NULL;
}

char *mux_library_move_to_deleted_folder(const char *path, GError **error)
{
    g_return_val_if_fail(path, NULL);
    if (!check_is_user_preset(path, error))
        return NULL;
    /* Each deleted preset gets its own folder. So it keeps its file name, even if another preset of
     * that name is deleted later. */
    g_autofree char *unique = g_uuid_string_random();
    g_autofree char *subfolder = g_strdup_printf("deleted-presets/%.8s", unique);
    return move_into_folder(subfolder, path, error);
}

char *mux_library_restore(const char *deleted, GError **error)
{
    g_return_val_if_fail(deleted, NULL);
    char *path = move_into_folder("presets", deleted, error);
    g_autofree char *folder = g_path_get_dirname(deleted);
    if (path)
        rmdir(folder);
    return path;
}

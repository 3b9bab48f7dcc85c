/* The device list is stored in a key file, with one group "CHIP@PATH" for each item. */
#include "bench/parts/device-list.h"

#include "base/files.h"
#include "base/words.h"
#include "base/yaml-tree.h"
#include "chip/parameters.h"

#include <stdio.h>

#define FORMAT 1
#define GROUP "devices"
#define PARAMETER "parameter."
#define TYPED "label."
#define LOADED "preset-label."

/* For each MuxPresence, the name of the key that marks it in the file. */
static const char *const presence_keys[] = {
    [MUX_PRESENCE_WRITTEN] = "written",
    [MUX_PRESENCE_ADDED] = "added",
    [MUX_PRESENCE_REMOVED] = "removed",
};

static void free_item(void *data)
{
    MuxListItem *item = data;
    g_free(item->chip_id);
    g_free(item->description);
    g_free(item->name);
    g_hash_table_unref(item->parameters);
    g_hash_table_unref(item->typed);
    g_hash_table_unref(item->loaded);
    g_hash_table_unref(item->labels);
    g_free(item);
}

static void copy_pair(void *id, void *text, void *table)
{
    g_hash_table_insert(table, g_strdup(id), g_strdup(text));
}

void mux_list_item_merge_user_and_preset_labels(MuxListItem *item)
{
    g_hash_table_unref(item->labels);
    item->labels = mux_labels_new();
    g_hash_table_foreach(item->typed, copy_pair, item->labels);
    g_hash_table_foreach(item->loaded, copy_pair, item->labels);
}

void mux_device_list_init(MuxDeviceList *list, const char *folder, const char *adapter)
{
    *list = (MuxDeviceList){ .file = folder ? g_build_filename(folder, "devices.ini", NULL) : NULL,
                             .adapter = g_strdup(adapter),
                             .items = g_ptr_array_new_with_free_func(free_item),
                             .stretchers = g_array_new(FALSE, FALSE, sizeof(MuxPath)) };
}

void mux_device_list_clear(MuxDeviceList *list)
{
    g_free(list->file);
    g_free(list->adapter);
    g_free(list->board);
    g_free(list->text);
    g_ptr_array_unref(list->items);
    g_array_unref(list->stretchers);
}

MuxListItem *mux_device_list_find(const MuxDeviceList *list, const char *chip_id,
                                  const MuxPath *path)
{
    for (size_t i = 0; i < list->items->len; i++) {
        MuxListItem *item = list->items->pdata[i];
        if (mux_path_equal(&item->path, path) && g_str_equal(item->chip_id, chip_id))
            return item;
    }
    return NULL;
}

bool mux_list_item_is_added_or_written(const MuxListItem *item)
{
    return item->presence == MUX_PRESENCE_WRITTEN || item->presence == MUX_PRESENCE_ADDED;
}

MuxListItem *mux_device_list_find_chip_now_at_path(const MuxDeviceList *list, const MuxPath *path)
{
    for (size_t i = 0; i < list->items->len; i++) {
        MuxListItem *item = list->items->pdata[i];
        if (mux_path_equal(&item->path, path) && mux_list_item_is_added_or_written(item))
            return item;
    }
    return NULL;
}

MuxListItem *mux_device_list_find_or_add_item(MuxDeviceList *list, const char *chip_id,
                                              const MuxPath *path)
{
    MuxListItem *item = mux_device_list_find(list, chip_id, path);
    if (item)
        return item;
    item = g_new(MuxListItem, 1);
    *item = (MuxListItem){ .chip_id = g_strdup(chip_id),
                           .path = *path,
                           .parameters = mux_parameters_new(),
                           .typed = mux_labels_new(),
                           .loaded = mux_labels_new(),
                           .labels = mux_labels_new() };
    g_ptr_array_add(list->items, item);
    return item;
}

/* Imports the labels of format 1. That format stored them as presets, in
 * labels/ADAPTER-CHIP-ADDRESS.yaml. */
static void import_format_1_labels(MuxDeviceList *list)
{
    g_autofree char *folder = mux_dir_get_path(MUX_DIR_STATE, "labels");
    g_autofree char *adapter = g_uri_escape_string(list->adapter, NULL, FALSE);
    g_autoptr(GDir) dir = g_dir_open(folder, 0, NULL);
    if (!dir)
        return;
    for (const char *name; (name = g_dir_read_name(dir));) {
        if (!g_str_has_prefix(name, adapter))
            continue;
        g_auto(GStrv) parts = g_strsplit_set(name + strlen(adapter), "-.", -1);
        if (g_strv_length(parts) != 4 || *parts[0])
            continue;
        g_autofree char *file = g_build_filename(folder, name, NULL);
        g_autoptr(MuxYaml) root = mux_yaml_load(file, NULL);
        const MuxYaml *devices = root ? mux_yaml_get(root, "devices") : NULL;
        const MuxYaml *labels =
            devices && devices->n_items ? mux_yaml_get(devices->items[0], "labels") : NULL;
        const MuxPath path = { .address = g_ascii_strtoull(parts[2], NULL, 16) & 0x7f };
        if (labels) {
            for (size_t i = 0; i < labels->n_items; i++)
                if (labels->items[i]->key && labels->items[i]->text)
                    copy_pair(labels->items[i]->key, labels->items[i]->text,
                              mux_device_list_find_or_add_item(list, parts[1], &path)->loaded);
        }
    }
}

static bool read_item(MuxDeviceList *list, GKeyFile *keys, const char *group)
{
    g_auto(GStrv) parts = g_strsplit(group, "@", 2);
    MuxPath path;
    if (!parts[0] || !parts[1] || !mux_path_parse(parts[1], &path, NULL) ||
        mux_device_list_find(list, parts[0], &path))
        return false;
    MuxListItem *item = mux_device_list_find_or_add_item(list, parts[0], &path);
    for (MuxPresence presence = MUX_PRESENCE_WRITTEN; presence <= MUX_PRESENCE_REMOVED; presence++)
        if (g_key_file_get_boolean(keys, group, presence_keys[presence], NULL))
            item->presence = presence;
    item->name = g_key_file_get_string(keys, group, "name", NULL);
    item->description = g_key_file_get_string(keys, group, "description", NULL);
    g_auto(GStrv) names = g_key_file_get_keys(keys, group, NULL, NULL);
    for (char **key = names; *key; key++) {
        g_autofree char *text = g_key_file_get_string(keys, group, *key, NULL);
        if (text && g_str_has_prefix(*key, PARAMETER))
            copy_pair(*key + strlen(PARAMETER), text, item->parameters);
        if (text && g_str_has_prefix(*key, TYPED))
            copy_pair(*key + strlen(TYPED), text, item->typed);
        if (text && g_str_has_prefix(*key, LOADED))
            copy_pair(*key + strlen(LOADED), text, item->loaded);
    }
    return true;
}

static void parse_device_list_text(MuxDeviceList *list)
{
    g_autoptr(GKeyFile) keys = g_key_file_new();
    const bool parsed =
        g_key_file_load_from_data(keys, list->text, strlen(list->text), G_KEY_FILE_NONE, NULL);
    const int format = g_key_file_get_integer(keys, GROUP, "format", NULL);
    list->newer = format > FORMAT;
    list->damaged = !parsed || format < 1;
    /* The path is stored in an escaped form, because a file's name can be any bytes, and a key file
     * allows only UTF-8. */
    g_autofree char *board = g_key_file_get_string(keys, GROUP, "board", NULL);
    list->board = board ? g_uri_unescape_string(board, NULL) : NULL;
    g_auto(GStrv) groups = g_key_file_get_groups(keys, NULL);
    for (char **group = groups; *group; group++)
        if (!g_str_equal(*group, GROUP) && !read_item(list, keys, *group))
            list->damaged = true;
    g_auto(GStrv) paths = g_key_file_get_string_list(keys, GROUP, "stretch", NULL, NULL);
    for (char **text = paths; text && *text; text++) {
        MuxPath path;
        if (mux_path_parse(*text, &path, NULL))
            g_array_append_val(list->stretchers, path);
    }
}

bool mux_device_list_load(MuxDeviceList *list, GError **error)
{
    g_autofree char *text = NULL;
    if (!list->file)
        return true;
    g_file_get_contents(list->file, &text, NULL, NULL);
    if (list->loaded && g_strcmp0(text, list->text) == 0)
        return true;
    g_free(list->text);
    list->text = g_steal_pointer(&text);
    list->loaded = true;
    list->damaged = list->newer = false;
    g_clear_pointer(&list->board, g_free);
    g_ptr_array_set_size(list->items, 0);
    g_array_set_size(list->stretchers, 0);
    if (list->text)
        parse_device_list_text(list);
    else
        import_format_1_labels(list);
    for (size_t i = 0; i < list->items->len; i++)
        mux_list_item_merge_user_and_preset_labels(list->items->pdata[i]);
    return !list->damaged || mux_fail(error, MUX_ERROR_INPUT,
                                      "%s is damaged, so some names and labels may be missing\n"
                                      "Fix the file, or add the devices again.",
                                      list->file);
}

static int compare_ids(const void *a, const void *b)
{
    return strcmp(a, b);
}

static void write_table(GKeyFile *keys, const char *group, const char *prefix, GHashTable *table)
{
    g_autoptr(GList) ids = g_list_sort(g_hash_table_get_keys(table), compare_ids);
    for (const GList *id = ids; id; id = id->next) {
        g_autofree char *key = g_strconcat(prefix, id->data, NULL);
        g_key_file_set_string(keys, group, key, g_hash_table_lookup(table, id->data));
    }
}

static void write_item(GKeyFile *keys, const MuxListItem *item)
{
    g_autofree char *path = mux_path_format(&item->path);
    g_autofree char *group = g_strconcat(item->chip_id, "@", path, NULL);
    if (item->presence != MUX_PRESENCE_NONE)
        g_key_file_set_boolean(keys, group, presence_keys[item->presence], TRUE);
    if (item->presence == MUX_PRESENCE_ADDED && item->name)
        g_key_file_set_string(keys, group, "name", item->name);
    if (mux_list_item_is_added_or_written(item) && item->description)
        g_key_file_set_string(keys, group, "description", item->description);
    if (mux_list_item_is_added_or_written(item))
        write_table(keys, group, PARAMETER, item->parameters);
    write_table(keys, group, TYPED, item->typed);
    write_table(keys, group, LOADED, item->loaded);
}

bool mux_device_list_save(MuxDeviceList *list, GError **error)
{
    g_return_val_if_fail(list->file, false);
    list->loaded = false;
    if (list->newer)
        return mux_fail(error, MUX_ERROR_WRITE,
                        "%s is from a newer muxbench, and was not changed\n"
                        "Upgrade muxbench to change this file.",
                        list->file);
    g_autoptr(GKeyFile) keys = g_key_file_new();
    g_key_file_set_integer(keys, GROUP, "format", FORMAT);
    g_autofree char *board = list->board ? g_uri_escape_string(list->board, "/ ", TRUE) : NULL;
    if (board)
        g_key_file_set_string(keys, GROUP, "board", board);
    g_autoptr(GString) paths = g_string_new(NULL);
    for (size_t i = 0; i < list->stretchers->len; i++) {
        g_autofree char *path = mux_path_format(&g_array_index(list->stretchers, MuxPath, i));
        g_string_append_printf(paths, "%s;", path);
    }
    if (paths->len)
        g_key_file_set_value(keys, GROUP, "stretch", paths->str);
    for (size_t i = 0; i < list->items->len; i++)
        write_item(keys, list->items->pdata[i]);

    g_autofree char *kept = g_strconcat(list->file, ".damaged", NULL);
    if (list->damaged && rename(list->file, kept) == 0)
        list->damaged = false;
    g_autofree char *text = g_key_file_to_data(keys, NULL, NULL);
    if (g_strcmp0(text, list->text) != 0 && !mux_file_save(list->file, text, MUX_SAVE_QUICK, error))
        return false;
    g_free(list->text);
    list->text = g_steal_pointer(&text);
    list->loaded = true;
    return true;
}

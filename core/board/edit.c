/* Each edit parses the board file's text, changes the YAML tree, and writes the tree back as text.
 * The new text is then loaded as a board. So only the board loader decides what is allowed. */
#include "board/edit.h"

#include "base/words.h"
#include "board/load.h"
#include "board/save-device.h"

#include <string.h>

#define MOST_LINES_NAMED 8

/* Returns the tree of the board's file. Free the result. */
static MuxYaml *start_edit(const MuxBoard *board, GError **error)
{
    if (board->text)
        return mux_yaml_parse(board->text, board->path, error);
    mux_fail(error, MUX_ERROR_INPUT, "no board file is open\nSave the devices as a board first.");
    return NULL;
}

/* Removes the line numbers from the error, because they refer to a text that the user has never
 * seen. */
static char *strip_file_and_line_prefix(const char *message, const char *file)
{
    if (!g_str_has_prefix(message, file))
        return g_strdup(message);
    const char *after_file = message + strlen(file);
    return g_strchug(g_strdup(after_file + strspn(after_file, ":" G_CSET_DIGITS)));
}

static char *finish_edit(const MuxBoard *board, MuxCatalog *catalog, const MuxYaml *root,
                         bool *loses_comments, GError **error)
{
    bool is_lost = false;
    g_autofree char *text = mux_yaml_rewrite(board->text, root, &is_lost);
    g_autoptr(MuxBoardReport) report = mux_board_check_text(text, board->path, catalog);
    if (loses_comments)
        *loses_comments = is_lost;
    if (report->board)
        return g_steal_pointer(&text);
    g_autoptr(GString) all = g_string_new(NULL);
    for (size_t i = 0; i < report->mistakes->len; i++) {
        const GError *mistake = report->mistakes->pdata[i];
        g_autofree char *message = strip_file_and_line_prefix(mistake->message, root->file);
        g_string_append_printf(all, "%s%s", i ? "\n" : "", message);
    }
    mux_fail(error, MUX_ERROR_INPUT, "%s", all->str);
    return NULL;
}

/* Finding the places in the file that refer to a device or a pin */

/* One place in the board file's text that refers to a device or a pin by name, such as the "front"
 * in "front.video1". The name is always at the start of a key or a value. */
typedef struct {
    MuxYaml *node;
    bool is_key;
    size_t length; /* the length of the name, in bytes */
} Mention;

typedef struct {
    const char *name;
    GArray *mentions; /* of Mention */
} NameSearch;

/* Records each use of the searched name in `node`. With `is_key`, it looks at the node's key.
 * Otherwise it looks at the node's value, or at each value in its list. */
static void find_mentions_in_node(NameSearch *search, MuxYaml *node, bool is_key,
                                  const char *separator)
{
    if (node && !is_key && node->kind == MUX_YAML_LIST) {
        for (size_t i = 0; i < node->n_items; i++)
            find_mentions_in_node(search, node->items[i], false, separator);
    }
    const char *text = !node ? NULL : is_key ? node->key : node->text;
    if (!text)
        return;
    const size_t length = strcspn(text, ".:=");
    g_autofree char *name = g_strstrip(g_strndup(text, length));
    const Mention mention = { .node = node, .is_key = is_key, .length = length };
    if (text[length] == *separator && g_ascii_strcasecmp(name, search->name) == 0)
        g_array_append_val(search->mentions, mention);
}

/* Records where the searched name appears in the value of `key`, in every item of `section`. The
 * name counts only if `separator` follows it. */
static void find_mentions_in_section(NameSearch *search, MuxYaml *section, const char *key,
                                     const char *separator)
{
    if (!section)
        return;
    for (size_t i = 0; i < section->n_items; i++)
        find_mentions_in_node(search, mux_yaml_find_item_ignoring_case(section->items[i], key),
                              false, separator);
}

static void find_mentions_in_keys(NameSearch *search, MuxYaml *section, const char *separator)
{
    if (!section)
        return;
    for (size_t i = 0; i < section->n_items; i++)
        find_mentions_in_node(search, section->items[i], true, separator);
}

static void find_mentions_in_sequences(NameSearch *search, MuxYaml *root, const char *separator)
{
    MuxYaml *sequences = mux_yaml_find_item_ignoring_case(root, "sequences");
    if (!sequences)
        return;
    for (size_t i = 0; i < sequences->n_items; i++) {
        find_mentions_in_section(search, sequences->items[i], "set", separator);
        find_mentions_in_section(search, sequences->items[i], "until", separator);
    }
}

/* Returns a Mention for each place in the file that refers to the device `name`. Unref it. */
static GArray *find_device_mentions(MuxYaml *root, const char *name)
{
    NameSearch search = { .name = name, .mentions = g_array_new(FALSE, FALSE, sizeof(Mention)) };
    find_mentions_in_section(&search, mux_yaml_find_item_ignoring_case(root, "devices"), "via",
                             ":");
    find_mentions_in_section(&search, mux_yaml_find_item_ignoring_case(root, "inputs"), "to", ".");
    find_mentions_in_section(&search, mux_yaml_find_item_ignoring_case(root, "outputs"), "from",
                             ".");
    find_mentions_in_section(&search, mux_yaml_find_item_ignoring_case(root, "links"), "from", ".");
    find_mentions_in_section(&search, mux_yaml_find_item_ignoring_case(root, "links"), "to", ".");
    find_mentions_in_section(&search, mux_yaml_find_item_ignoring_case(root, "pins"), "pin", ".");
    find_mentions_in_section(&search, mux_yaml_find_item_ignoring_case(root, "pins"), "powers", "");
    find_mentions_in_section(&search, mux_yaml_find_item_ignoring_case(root, "pins"), "resets", "");
    find_mentions_in_sequences(&search, root, ".");
    find_mentions_in_keys(&search, mux_yaml_find_item_ignoring_case(root, "limits"), ".");
    find_mentions_in_keys(&search, mux_yaml_find_item_ignoring_case(root, "simulated"), ".");
    return search.mentions;
}

/* Returns a Mention for each place in the file that refers to the pin `name`. Unref it. */
static GArray *find_pin_mentions(MuxYaml *root, const char *name)
{
    NameSearch search = { .name = name, .mentions = g_array_new(FALSE, FALSE, sizeof(Mention)) };
    find_mentions_in_section(&search, mux_yaml_find_item_ignoring_case(root, "exclusive"), "pins",
                             "");
    find_mentions_in_sequences(&search, root, "=");
    return search.mentions;
}

static void rename_mentions(const GArray *mentions, const char *name)
{
    for (size_t i = 0; i < mentions->len; i++) {
        const Mention mention = g_array_index(mentions, Mention, i);
        const char *old = mention.is_key ? mention.node->key : mention.node->text;
        g_autofree char *text = g_strconcat(name, old + mention.length, NULL);
        if (mention.is_key)
            mux_yaml_set_key(mention.node, text);
        else
            mux_yaml_set_text(mention.node, text);
    }
}

static int compare_mentions(const void *a, const void *b)
{
    const Mention *first = a, *second = b;
    return (first->node->line > second->node->line) - (first->node->line < second->node->line);
}

static bool check_name_is_unused(GArray *mentions, const MuxYaml *root, const char *name,
                                 GError **error)
{
    g_array_sort(mentions, compare_mentions);
    g_autoptr(GString) lines = g_string_new(NULL);
    size_t n_lines = 0;
    uint32_t last = 0;
    for (size_t i = 0; i < mentions->len; i++) {
        const uint32_t line = g_array_index(mentions, Mention, i).node->line;
        if (line != last && n_lines++ < MOST_LINES_NAMED)
            g_string_append_printf(lines, "%s%u", last ? ", " : "", line);
        last = line;
    }
    return !n_lines || mux_fail(error, MUX_ERROR_INPUT,
                                "%s is still used, on line%s %s%s of %s\n"
                                "Remove it from those lines first.",
                                name, n_lines > 1 ? "s" : "", lines->str,
                                n_lines > MOST_LINES_NAMED ? " and others" : "", root->file);
}

/* Fails if `name` is not valid, or if another item of `section` has it. `entry` is the item that
 * gets the name, or NULL for a new item. */
static bool check_name(MuxYaml *section, const MuxYaml *entry, const char *noun, const char *name,
                       GError **error)
{
    const MuxYaml *other = mux_yaml_find_item_ignoring_case(section, name);
    if (other && other != entry)
        return mux_fail(error, MUX_ERROR_INPUT,
                        "the board already has a %s called %s\nChoose another name.", noun,
                        other->key);
    /* Check the name before the edit. If the loader found the bad name, it would report a separate
     * mistake for each place that uses it. */
    return mux_board_check_name(name, g_str_equal(noun, "device"), error);
}

/* Adds an entry in the same YAML style as the entry before it. */
static MuxYaml *add_entry(MuxYaml *section, const char *name)
{
    const bool is_block = section->n_items && !section->items[section->n_items - 1]->is_flow;
    return mux_yaml_ensure_list_or_map(section, name, MUX_YAML_MAP,
                                       is_block ? MUX_YAML_BLOCK : MUX_YAML_FLOW);
}

/* Devices */

/* Returns the YAML entry of the device `name`. If `root` is NULL because of an earlier error, it
 * returns NULL. */
static MuxYaml *find_device(const MuxBoard *board, MuxYaml *root, const char *name, GError **error)
{
    if (!root || !mux_board_find_device(board, name, error))
        return NULL;
    return mux_yaml_find_item_ignoring_case(mux_yaml_find_item_ignoring_case(root, "devices"),
                                            name);
}

/* Rewrites each `via` key so that it gives its bus switch by name. A file may also give the switch
 * by address or by chip type. Those forms would break when the switch is moved, or when a second
 * switch of that type is added. If `bus_switch` is not NULL, only the devices behind that switch
 * are changed. */
static void make_via_keys_use_switch_names(const MuxBoard *board, MuxYaml *root,
                                           const MuxPath *bus_switch)
{
    g_autoptr(GPtrArray) names = mux_board_list_unique_device_names(board);
    MuxYaml *devices = mux_yaml_find_item_ignoring_case(root, "devices");
    for (size_t i = 0; i < board->devices->len; i++) {
        const MuxBoardDevice *own = board->devices->pdata[i];
        const MuxPath *path = &own->device->path;
        if (!path->via.depth || (bus_switch && !mux_path_is_behind(path, bus_switch)))
            continue;
        MuxYaml *entry = mux_yaml_find_item_ignoring_case(devices, own->device->name);
        const char *via = mux_yaml_find_item_ignoring_case(entry, "via")->text;
        g_autofree char *which = g_strstrip(g_strndup(via, strcspn(via, ":")));
        if (!mux_yaml_find_item_ignoring_case(devices, which))
            mux_board_set_via_key_in_yaml(entry, board, names, &path->via);
    }
}

char *mux_board_edit_add_device(const MuxBoard *board, MuxCatalog *catalog, const MuxDevice *device,
                                bool *loses_comments, GError **error)
{
    g_autoptr(MuxYaml) root = start_edit(board, error);
    if (!root)
        return NULL;
    g_autoptr(GPtrArray) names = mux_board_list_unique_device_names(board);
    g_autofree char *name = mux_board_choose_name(board, names, device);
    MuxYaml *devices = mux_yaml_ensure_list_or_map(root, "devices", MUX_YAML_MAP, MUX_YAML_BLOCK);
    if (!check_name(devices, NULL, "device", name, error))
        return NULL;
    if (device->chip->channels)
        make_via_keys_use_switch_names(board, root, NULL);
    mux_board_put_device(add_entry(devices, name), board, names, device, board->path);
    return finish_edit(board, catalog, root, loses_comments, error);
}

char *mux_board_edit_rename_device(const MuxBoard *board, MuxCatalog *catalog, const char *name,
                                   const char *new_name, bool *loses_comments, GError **error)
{
    g_autoptr(MuxYaml) root = start_edit(board, error);
    MuxYaml *entry = find_device(board, root, name, error);
    if (!entry || !check_name(mux_yaml_find_item_ignoring_case(root, "devices"), entry, "device",
                              new_name, error))
        return NULL;
    g_autoptr(GArray) mentions = find_device_mentions(root, name);
    rename_mentions(mentions, new_name);
    mux_yaml_set_key(entry, new_name);
    return finish_edit(board, catalog, root, loses_comments, error);
}

char *mux_board_edit_move_device(const MuxBoard *board, MuxCatalog *catalog, const char *name,
                                 const MuxPath *path, bool *loses_comments, GError **error)
{
    g_autoptr(MuxYaml) root = start_edit(board, error);
    MuxYaml *entry = find_device(board, root, name, error);
    if (!entry)
        return NULL;
    const MuxPath *old = &mux_board_find_device(board, name, NULL)->device->path;
    make_via_keys_use_switch_names(board, root, old);
    if (path->address != old->address) {
        MuxYaml *chip = mux_yaml_find_item_ignoring_case(entry, "chip");
        if (!mux_catalog_name_is_file_path(chip->text))
            chip->text[strcspn(chip->text, "@")] = '\0';
        mux_board_put_address(entry, path->address);
    }
    g_autoptr(GPtrArray) names = mux_board_list_unique_device_names(board);
    if (!mux_segment_equal(&path->via, &old->via))
        mux_board_set_via_key_in_yaml(entry, board, names, &path->via);
    return finish_edit(board, catalog, root, loses_comments, error);
}

static bool has_name(const MuxYaml *node, const char *name)
{
    return node->text && g_ascii_strcasecmp(node->text, name) == 0;
}

/* Takes the device `name` out of a pin's `powers` or `resets`. */
static void remove_device_from_pin_list(MuxYaml *pin, const char *key, const char *name)
{
    MuxYaml *list = mux_yaml_find_item_ignoring_case(pin, key);
    if (!list)
        return;
    if (has_name(list, name) || (list->n_items == 1 && has_name(list->items[0], name))) {
        mux_yaml_remove(pin, list);
        return;
    }
    for (size_t i = list->n_items; i-- > 0;)
        if (has_name(list->items[i], name))
            mux_yaml_remove(list, list->items[i]);
}

char *mux_board_edit_remove_device(const MuxBoard *board, MuxCatalog *catalog, const char *name,
                                   bool *loses_comments, GError **error)
{
    g_autoptr(MuxYaml) root = start_edit(board, error);
    MuxYaml *entry = find_device(board, root, name, error);
    if (!entry)
        return NULL;
    make_via_keys_use_switch_names(board, root,
                                   &mux_board_find_device(board, name, NULL)->device->path);
    MuxYaml *pins = mux_yaml_find_item_ignoring_case(root, "pins");
    if (pins) {
        for (size_t i = 0; i < pins->n_items; i++) {
            remove_device_from_pin_list(pins->items[i], "powers", name);
            remove_device_from_pin_list(pins->items[i], "resets", name);
        }
    }
    g_autoptr(GArray) mentions = find_device_mentions(root, name);
    if (!check_name_is_unused(mentions, root, entry->key, error))
        return NULL;
    mux_yaml_remove(mux_yaml_find_item_ignoring_case(root, "devices"), entry);
    return finish_edit(board, catalog, root, loses_comments, error);
}

/* Sets `id` in a device's `labels` or `parameters`, however the file spells that id. An empty or
 * NULL `text` removes it. */
static void set_label_or_parameter(MuxYaml *entry, const char *key, const char *id,
                                   const char *text, MuxYamlStyle style)
{
    MuxYaml *map = mux_yaml_ensure_list_or_map(entry, key, MUX_YAML_MAP, style);
    g_autofree char *wanted = mux_id_normalize(id);
    for (size_t i = 0; i < map->n_items; i++) {
        g_autofree char *own = mux_id_normalize(map->items[i]->key);
        if (g_str_equal(own, wanted))
            id = map->items[i]->key;
    }
    mux_yaml_put(map, id, text && *text ? text : NULL);
}

static void remove_if_empty(MuxYaml *parent, const char *key)
{
    MuxYaml *map = mux_yaml_find_item_ignoring_case(parent, key);
    if (map && !map->n_items)
        mux_yaml_remove(parent, map);
}

static int compare_texts(const void *a, const void *b)
{
    return strcmp(a, b);
}

char *mux_board_edit_set_labels(const MuxBoard *board, MuxCatalog *catalog, const char *name,
                                GHashTable *labels, bool *loses_comments, GError **error)
{
    g_autoptr(MuxYaml) root = start_edit(board, error);
    MuxYaml *entry = find_device(board, root, name, error);
    if (!entry)
        return NULL;
    g_autoptr(GList) ids = g_list_sort(g_hash_table_get_keys(labels), compare_texts);
    for (const GList *id = ids; id; id = id->next)
        set_label_or_parameter(entry, "labels", id->data, g_hash_table_lookup(labels, id->data),
                               MUX_YAML_BLOCK);
    remove_if_empty(entry, "labels");
    return finish_edit(board, catalog, root, loses_comments, error);
}

char *mux_board_edit_set_parameter(const MuxBoard *board, MuxCatalog *catalog, const char *name,
                                   const char *id, const char *value, bool *loses_comments,
                                   GError **error)
{
    g_autoptr(MuxYaml) root = start_edit(board, error);
    MuxYaml *entry = find_device(board, root, name, error);
    if (!entry)
        return NULL;
    set_label_or_parameter(entry, "parameters", id, value, MUX_YAML_FLOW);
    remove_if_empty(entry, "parameters");
    return finish_edit(board, catalog, root, loses_comments, error);
}

/* Pins */

/* Sets a true-or-false key of a pin. If the key already has the wanted value, it is not rewritten,
 * so the user's spelling stays. */
static void put_pin_flag_if_changed(MuxYaml *entry, const char *key, bool was_set, bool is_set,
                                    const char *word)
{
    if (is_set != was_set)
        mux_yaml_put(entry, key, is_set ? word : NULL);
}

/* Sets the list `key` in `entry` to `names`, the devices that a pin controls. `old` (a list of
 * const MuxBoardDevice) has the devices that were listed before, or is NULL. */
static void write_list_of_devices_controlled_by_pin(MuxYaml *entry, const char *key,
                                                    const GPtrArray *old, const char *const *names)
{
    static const char *const no_names[] = { NULL };
    names = names ? names : no_names;
    g_autoptr(GPtrArray) kept = g_ptr_array_new();
    if (old) {
        for (size_t i = 0; i < old->len; i++) {
            const MuxBoardDevice *held = old->pdata[i];
            if (g_strv_contains(names, held->device->name))
                g_ptr_array_add(kept, held->device->name);
            else
                remove_device_from_pin_list(entry, key, held->device->name);
        }
    }
    for (; *names; names++) {
        if (g_ptr_array_find_with_equal_func(kept, *names, g_str_equal, NULL))
            continue;
        const MuxYaml *before = mux_yaml_get(entry, key);
        g_autofree char *only = g_strdup(before ? before->text : NULL);
        MuxYaml *list = mux_yaml_ensure_list_or_map(entry, key, MUX_YAML_LIST, MUX_YAML_FLOW);
        if (only)
            mux_yaml_put(list, NULL, only);
        mux_yaml_put(list, NULL, *names);
    }
}

static void put_pin(MuxYaml *entry, const MuxBoardPin *old, const MuxPinDraft *pin)
{
    if (!old->place || g_ascii_strcasecmp(old->place, pin->place) != 0)
        mux_yaml_put(entry, "pin", pin->place);
    put_pin_flag_if_changed(entry, "input", old->is_input, pin->is_input, "true");
    put_pin_flag_if_changed(entry, "active", old->is_active_low, pin->is_active_low, "low");
    put_pin_flag_if_changed(entry, "alarm", old->is_alarm, pin->is_alarm, "true");
    put_pin_flag_if_changed(entry, "open_drain", old->is_open_drain, pin->is_open_drain, "true");
    write_list_of_devices_controlled_by_pin(entry, "powers", old->powers, pin->powers);
    write_list_of_devices_controlled_by_pin(entry, "resets", old->resets, pin->resets);
}

char *mux_board_edit_set_pin(const MuxBoard *board, MuxCatalog *catalog, const char *name,
                             const MuxPinDraft *pin, bool *loses_comments, GError **error)
{
    g_return_val_if_fail(pin && pin->name && pin->place, NULL);
    static const MuxBoardPin no_pin = { 0 };
    g_autoptr(MuxYaml) root = start_edit(board, error);
    const MuxBoardPin *old = root && name ? mux_board_find_pin(board, name, error) : &no_pin;
    if (!root || !old)
        return NULL;
    MuxYaml *pins = mux_yaml_ensure_list_or_map(root, "pins", MUX_YAML_MAP, MUX_YAML_BLOCK);
    MuxYaml *entry = name ? mux_yaml_find_item_ignoring_case(pins, name) : NULL;
    if (!check_name(pins, entry, "pin", pin->name, error))
        return NULL;
    if (entry && !g_str_equal(old->name, pin->name)) {
        g_autoptr(GArray) mentions = find_pin_mentions(root, name);
        rename_mentions(mentions, pin->name);
        mux_yaml_set_key(entry, pin->name);
    }
    put_pin(entry ? entry : add_entry(pins, pin->name), old, pin);
    return finish_edit(board, catalog, root, loses_comments, error);
}

char *mux_board_edit_remove_pin(const MuxBoard *board, MuxCatalog *catalog, const char *name,
                                bool *loses_comments, GError **error)
{
    g_autoptr(MuxYaml) root = start_edit(board, error);
    const MuxBoardPin *pin = root ? mux_board_find_pin(board, name, error) : NULL;
    if (!pin)
        return NULL;
    g_autoptr(GArray) mentions = find_pin_mentions(root, name);
    if (!check_name_is_unused(mentions, root, pin->name, error))
        return NULL;
    MuxYaml *pins = mux_yaml_find_item_ignoring_case(root, "pins");
    mux_yaml_remove(pins, mux_yaml_find_item_ignoring_case(pins, name));
    return finish_edit(board, catalog, root, loses_comments, error);
}

#include "bench/parts/inventory.h"

#include "bench/parts/board-source.h"
#include "bench/parts/device-list.h"
#include "chip/parameters.h"
#include "i2c/bus.h"
#include "preset/preset.h"

#define MAX_NAME 64

typedef struct {
    const MuxChip *chip;
    MuxPath path;
} MuxPlace;

struct MuxInventory {
    MuxCatalog *catalog;
    MuxDeviceList list;
    MuxBoardSource open, wiring;
    /* the device list in the form of a board with no name, kept for reuse; or NULL */
    MuxBoard *unnamed;
    MuxBoard *unnamed_wiring; /* the board whose links were copied into `unnamed`; or NULL */
    /* the bus switches that were seen but are not on the device list (MuxPath -> MuxPlace) */
    GHashTable *unlisted_switches;
    MuxNoticeFunc warn;
    void *data;
};

MuxInventory *mux_inventory_new(MuxCatalog *catalog, const char *folder, const char *adapter,
                                MuxNoticeFunc warn, void *data)
{
    MuxInventory *inventory = g_new(MuxInventory, 1);
    *inventory = (MuxInventory){ .catalog = catalog,
                                 .unlisted_switches = mux_path_table_new(g_free),
                                 .warn = warn,
                                 .data = data };
    mux_device_list_init(&inventory->list, folder, adapter);
    return inventory;
}

void mux_inventory_free(MuxInventory *inventory)
{
    mux_device_list_clear(&inventory->list);
    mux_board_source_clear(&inventory->open);
    mux_board_source_clear(&inventory->wiring);
    mux_board_unref(inventory->unnamed);
    mux_board_unref(inventory->unnamed_wiring);
    g_hash_table_unref(inventory->unlisted_switches);
    g_free(inventory);
}

static const char *get_name(const MuxListItem *item)
{
    return item && item->presence == MUX_PRESENCE_ADDED ? item->name : NULL;
}

static void set_description(MuxListItem *item, const char *description)
{
    g_autofree char *old = item->description;
    item->description = g_strdup(description);
}

static const char *get_user_description_path(const MuxChip *chip)
{
    return chip->is_users ? chip->path : NULL;
}

/* Stores the parameters of `chip` in the list item, and returns whether they changed. If the chip
 * was named without parameters and is already listed, the stored parameters are kept. */
static bool store_chip_parameters_in_item(MuxListItem *item, const MuxChip *chip)
{
    if (mux_list_item_is_added_or_written(item) && !mux_chip_has_given_parameters(chip))
        return false;
    g_autoptr(GHashTable) old = item->parameters;
    item->parameters = mux_chip_list_given_parameters(chip);
    g_autofree char *before = mux_format_chip_id_with_parameters(chip->id, old);
    g_autofree char *after = mux_format_chip_id_with_parameters(chip->id, item->parameters);
    return !g_str_equal(before, after);
}

static void add_list_item_for_state_file(MuxInventory *inventory, const MuxStateFile *file)
{
    if (!file->chip_id)
        return;
    MuxListItem *there = mux_device_list_find_chip_now_at_path(&inventory->list, &file->path);
    MuxListItem *item =
        mux_device_list_find_or_add_item(&inventory->list, file->chip_id, &file->path);
    if (item->presence != MUX_PRESENCE_NONE)
        return;
    if (file->removed) {
        item->presence = MUX_PRESENCE_REMOVED;
    } else if (!there || there->presence == MUX_PRESENCE_WRITTEN) {
        if (there)
            there->presence = MUX_PRESENCE_NONE;
        item->presence = MUX_PRESENCE_WRITTEN;
        set_description(item, file->description);
    }
}

void mux_inventory_load(MuxInventory *inventory, const MuxStateFiles *files)
{
    g_autoptr(GError) damage = NULL;
    if (!mux_device_list_load(&inventory->list, &damage)) {
        g_autofree char *text = g_strconcat("Warning: ", damage->message, NULL);
        inventory->warn(text, inventory->data);
    }
    g_autoptr(GPtrArray) all = mux_state_files_list(files);
    for (size_t i = 0; i < all->len; i++)
        add_list_item_for_state_file(inventory, all->pdata[i]);
    mux_board_source_refresh(&inventory->open, inventory->list.board, inventory->catalog);
}

MuxBoard *mux_inventory_get_open_board(const MuxInventory *inventory)
{
    return inventory->open.board;
}

const char *mux_inventory_get_board_path(const MuxInventory *inventory)
{
    return inventory->open.path;
}

const GError *mux_inventory_get_board_load_error(const MuxInventory *inventory)
{
    return inventory->open.problem;
}

bool mux_inventory_open_board(MuxInventory *inventory, const char *path, GError **error)
{
    if (g_strcmp0(path, inventory->open.path) == 0 && !inventory->open.problem)
        return true;
    MuxBoardSource file = { .path = NULL };
    mux_board_source_refresh(&file, path, inventory->catalog);
    if (file.problem) {
        g_propagate_error(error, g_steal_pointer(&file.problem));
        mux_board_source_clear(&file);
        return false;
    }
    g_free(inventory->list.board);
    inventory->list.board = g_strdup(path);
    const bool is_saved = !inventory->list.file || mux_inventory_save(inventory, error);
    mux_board_source_clear(is_saved ? &inventory->open : &file);
    if (is_saved)
        inventory->open = file;
    return is_saved;
}

bool mux_inventory_save(MuxInventory *inventory, GError **error)
{
    return mux_device_list_save(&inventory->list, error);
}

/* Returns `chip` with the parameter values that are stored in the list item. `item` may be NULL. */
static const MuxChip *apply_stored_parameters(MuxInventory *inventory, const MuxListItem *item,
                                              const MuxChip *chip)
{
    if (!item || !mux_list_item_is_added_or_written(item) || !g_hash_table_size(item->parameters))
        return chip;
    g_autoptr(GError) error = NULL;
    const MuxChip *specialized =
        mux_catalog_apply_parameters(inventory->catalog, chip, item->parameters, &error);
    if (specialized)
        return specialized;
    g_autofree char *where = mux_path_format(&item->path);
    g_autofree char *text = g_strdup_printf(
        "Warning: the parameters of the %s at %s could not be applied, so its readings may be "
        "wrong: %.*s\n"
        "Take the device off the list, and add it again: muxctl devices remove %s@%s",
        chip->name, where, (int)strcspn(error->message, "\n"), error->message, chip->id, where);
    inventory->warn(text, inventory->data);
    return chip;
}

const MuxChip *mux_inventory_get_newest_chip_description(MuxInventory *inventory,
                                                         const MuxChip *chip, const MuxPath *path)
{
    const MuxChip *newest = mux_catalog_get_newest(inventory->catalog, chip);
    if (inventory->open.board || !newest->n_parameters || mux_chip_has_given_parameters(newest))
        return newest;
    return apply_stored_parameters(inventory,
                                   mux_device_list_find(&inventory->list, chip->id, path), newest);
}

static const MuxChip *load_chip(MuxInventory *inventory, const MuxListItem *item)
{
    g_autoptr(GError) error = NULL;
    const MuxChip *chip = mux_catalog_find_by_id_or_file(inventory->catalog, item->chip_id,
                                                         item->description, &error);
    if (chip)
        return apply_stored_parameters(inventory, item, chip);
    g_autofree char *where = mux_path_format(&item->path);
    g_autofree char *text = g_strdup_printf(
        "Warning: the %s at %s cannot be used, because its description does not load: %.*s\n"
        "Fix %s, or take it off the list: muxctl devices remove registers@%s",
        item->chip_id, where, (int)strcspn(error->message, "\n"), error->message,
        item->description ? item->description : "that", where);
    inventory->warn(text, inventory->data);
    return NULL;
}

const MuxChip *mux_inventory_find_declared_chip(MuxInventory *inventory, const MuxPath *path)
{
    if (inventory->open.board) {
        const MuxBoardDevice *there = mux_board_find_device_at_path(inventory->open.board, path);
        return there ? there->device->chip : NULL;
    }
    const MuxListItem *item = mux_device_list_find_chip_now_at_path(&inventory->list, path);
    return item ? load_chip(inventory, item) : NULL;
}

const char *mux_inventory_find_broken_description(MuxInventory *inventory, const MuxPath *path)
{
    const MuxListItem *item = mux_device_list_find_chip_now_at_path(&inventory->list, path);
    return item && !load_chip(inventory, item) ? item->chip_id : NULL;
}

bool mux_inventory_was_chip_added_by_a_write(const MuxInventory *inventory, const MuxPath *path)
{
    const MuxListItem *item = mux_device_list_find_chip_now_at_path(&inventory->list, path);
    return item && item->presence == MUX_PRESENCE_WRITTEN;
}

/* Assigns `chip` to a path, unless the path has a chip already. `chip` may be NULL. */
static void add_chip_unless_path_is_taken(GArray *places, const MuxChip *chip, const MuxPath *path)
{
    for (size_t i = 0; i < places->len; i++)
        if (mux_path_equal(&g_array_index(places, MuxPlace, i).path, path))
            return;
    const MuxPlace place = { .chip = chip, .path = *path };
    if (chip)
        g_array_append_val(places, place);
}

static void add_listed_chips_at_free_paths(MuxInventory *inventory, GArray *places, bool named)
{
    for (size_t i = 0; i < inventory->list.items->len; i++) {
        const MuxListItem *item = inventory->list.items->pdata[i];
        const bool is_named = get_name(item) != NULL;
        if (mux_list_item_is_added_or_written(item) && is_named == named)
            add_chip_unless_path_is_taken(places, load_chip(inventory, item), &item->path);
    }
}

static void add_simulated_chips_at_free_paths(MuxInventory *inventory, GArray *places,
                                              const GArray *bus_chips)
{
    for (size_t i = 0; i < bus_chips->len; i++) {
        const MuxBusChip *there = &g_array_index(bus_chips, MuxBusChip, i);
        /* The simulator remembers each chip with the parameters of its last use. Those may be out
         * of date, so the parameters from the device list are used instead. */
        g_autofree char *name = mux_split_chip_id_and_parameters(there->chip, NULL);
        const MuxChip *chip =
            there->present ? mux_catalog_find(inventory->catalog, name, NULL) : NULL;
        const MuxListItem *item =
            chip ? mux_device_list_find(&inventory->list, chip->id, &there->path) : NULL;
        if (!item || item->presence != MUX_PRESENCE_REMOVED)
            add_chip_unless_path_is_taken(places, apply_stored_parameters(inventory, item, chip),
                                          &there->path);
    }
}

static int compare_by_path(const void *a, const void *b)
{
    const MuxPlace *one = a, *other = b;
    return mux_path_compare(&one->path, &other->path);
}

typedef struct {
    const char *name;   /* or NULL */
    GHashTable *labels; /* the chip's labels, or NULL if it has none */
} NameAndLabels;

static NameAndLabels get_device_names(const MuxDevice *device)
{
    return (NameAndLabels){ .name = device->is_named ? device->name : NULL,
                            .labels = g_hash_table_size(device->labels) ? device->labels : NULL };
}

static NameAndLabels find_device_name_and_labels(const MuxInventory *inventory, const MuxChip *chip,
                                                 const MuxPath *path)
{
    if (inventory->open.board) {
        const MuxBoardDevice *there = mux_board_find_device_at_path(inventory->open.board, path);
        const bool is_it = there && g_str_equal(there->device->chip->id, chip->id);
        return is_it ? get_device_names(there->device) : (NameAndLabels){ .name = NULL };
    }
    const MuxListItem *item = mux_device_list_find(&inventory->list, chip->id, path);
    return (NameAndLabels){ .name = get_name(item),
                            .labels =
                                item && g_hash_table_size(item->labels) ? item->labels : NULL };
}

void mux_inventory_apply_name_and_labels(const MuxInventory *inventory, MuxDevice *device)
{
    const NameAndLabels wanted =
        find_device_name_and_labels(inventory, device->chip, &device->path);
    const NameAndLabels present = get_device_names(device);
    if (g_strcmp0(wanted.name, present.name) != 0)
        mux_device_set_name(device, wanted.name);
    if (wanted.labels != present.labels) {
        g_hash_table_unref(device->labels);
        device->labels = wanted.labels ? g_hash_table_ref(wanted.labels) : mux_labels_new();
    }
}

static bool unnamed_board_matches_chips(const MuxInventory *inventory, const GArray *places)
{
    const MuxBoard *board = inventory->unnamed;
    if (!board || board->devices->len != places->len ||
        inventory->unnamed_wiring != inventory->wiring.board)
        return false;
    for (size_t i = 0; i < places->len; i++) {
        const MuxPlace *place = &g_array_index(places, MuxPlace, i);
        const MuxBoardDevice *item = board->devices->pdata[i];
        const NameAndLabels wanted =
            find_device_name_and_labels(inventory, place->chip, &place->path);
        const NameAndLabels present = get_device_names(item->device);
        if (item->device->chip != place->chip ||
            !mux_path_equal(&item->device->path, &place->path) ||
            g_strcmp0(wanted.name, present.name) != 0 || wanted.labels != present.labels)
            return false;
    }
    return true;
}

static void make_board_from_device_list(MuxInventory *inventory, const GArray *places)
{
    g_autoptr(GPtrArray) devices = mux_devices_new();
    for (size_t i = 0; i < places->len; i++) {
        const MuxPlace *place = &g_array_index(places, MuxPlace, i);
        MuxDevice *device = mux_device_new(NULL, place->chip, &place->path);
        mux_inventory_apply_name_and_labels(inventory, device);
        g_ptr_array_add(devices, device);
    }
    MuxBoard *wiring = inventory->wiring.board;
    mux_board_unref(inventory->unnamed);
    mux_board_unref(inventory->unnamed_wiring);
    inventory->unnamed = mux_board_new_unnamed(devices, wiring);
    inventory->unnamed_wiring = wiring ? mux_board_ref(wiring) : NULL;
}

MuxBoard *mux_inventory_get_open_or_unnamed_board(MuxInventory *inventory, const GArray *bus_chips,
                                                  const char *wiring)
{
    if (inventory->open.board)
        return inventory->open.board;
    g_autoptr(GArray) places = g_array_new(FALSE, FALSE, sizeof(MuxPlace));
    add_listed_chips_at_free_paths(inventory, places, true);
    add_simulated_chips_at_free_paths(inventory, places, bus_chips);
    add_listed_chips_at_free_paths(inventory, places, false);
    g_array_sort(places, compare_by_path);
    /* The file with the demo board's links is part of the installation and does not change. So it
     * is loaded again only when the device list has changed. */
    if (g_strcmp0(wiring, inventory->wiring.path) != 0 ||
        !unnamed_board_matches_chips(inventory, places)) {
        mux_board_source_refresh(&inventory->wiring, wiring, inventory->catalog);
        make_board_from_device_list(inventory, places);
    }
    return inventory->unnamed;
}

void mux_inventory_add_unlisted_switch(MuxInventory *inventory, const MuxChip *chip,
                                       const MuxPath *path)
{
    MuxPlace *place = g_new(MuxPlace, 1);
    *place = (MuxPlace){ .chip = chip, .path = *path };
    g_hash_table_replace(inventory->unlisted_switches, &place->path, place);
}

const MuxChip *mux_inventory_find_unlisted_switch(const MuxInventory *inventory,
                                                  const MuxPath *path)
{
    const MuxPlace *place = g_hash_table_lookup(inventory->unlisted_switches, path);
    return place ? place->chip : NULL;
}

void mux_inventory_add_written_device(MuxInventory *inventory, const MuxDevice *device)
{
    const char *description = get_user_description_path(device->chip);
    MuxListItem *there = mux_device_list_find_chip_now_at_path(&inventory->list, &device->path);
    MuxListItem *item =
        mux_device_list_find_or_add_item(&inventory->list, device->chip->id, &device->path);
    const bool has_new_parameters = store_chip_parameters_in_item(item, device->chip);
    if (there == item && !has_new_parameters && g_strcmp0(item->description, description) == 0)
        return;
    if (there && there != item)
        there->presence = MUX_PRESENCE_NONE;
    if (there != item)
        item->presence = MUX_PRESENCE_WRITTEN;
    set_description(item, description);
    /* A failure to save is ignored here. The chip also has a state file, and the next load puts
     * every chip with a state file on the list. */
    mux_inventory_save(inventory, NULL);
}

bool mux_inventory_check_name(const MuxInventory *inventory, const MuxDevice *device,
                              GError **error)
{
    const char *name = device->name;
    const size_t length = strspn(name, G_CSET_a_2_z G_CSET_A_2_Z G_CSET_DIGITS "_-");
    if (!g_ascii_isalpha(*name) || name[length] || length > MAX_NAME)
        return mux_fail(error, MUX_ERROR_INPUT,
                        "\"%.80s\" cannot be a device's name\nStart with a letter, and use only "
                        "letters, digits, _ and -, %d at most.",
                        name, MAX_NAME);
    const MuxChip *chip = mux_catalog_find(inventory->catalog, name, NULL);
    if (chip && !g_str_equal(chip->id, device->chip->id))
        return mux_fail(error, MUX_ERROR_INPUT,
                        "%s cannot be a device's name, because it is the id of another chip type\n"
                        "Choose another name.",
                        name);
    for (size_t i = 0; i < inventory->list.items->len; i++) {
        const MuxListItem *item = inventory->list.items->pdata[i];
        const bool has_name = get_name(item) && g_ascii_strcasecmp(item->name, name) == 0;
        if (!has_name || mux_path_equal(&item->path, &device->path))
            continue;
        g_autofree char *where = mux_path_format(&item->path);
        return mux_fail(error, MUX_ERROR_INPUT,
                        "%s is already the name of the %s at %s\nChoose another name, or remove "
                        "that device first.",
                        name, item->chip_id, where);
    }
    return true;
}

bool mux_inventory_add(MuxInventory *inventory, const MuxDevice *device, GError **error)
{
    MuxListItem *there = mux_device_list_find_chip_now_at_path(&inventory->list, &device->path);
    MuxListItem *item =
        mux_device_list_find_or_add_item(&inventory->list, device->chip->id, &device->path);
    if (there && there != item)
        there->presence = MUX_PRESENCE_REMOVED;
    if (device->is_named || item->presence != MUX_PRESENCE_ADDED) {
        g_free(item->name);
        item->name = device->is_named ? g_strdup(device->name) : NULL;
    }
    store_chip_parameters_in_item(item, device->chip);
    item->presence = MUX_PRESENCE_ADDED;
    set_description(item, get_user_description_path(device->chip));
    return mux_inventory_save(inventory, error);
}

bool mux_inventory_remove(MuxInventory *inventory, const char *chip_id, const MuxPath *path,
                          GError **error)
{
    mux_device_list_find_or_add_item(&inventory->list, chip_id, path)->presence =
        MUX_PRESENCE_REMOVED;
    return mux_inventory_set_stretches_clock(inventory, path, false, error);
}

bool mux_inventory_forget_chips_listed_by_write(MuxInventory *inventory, GError **error)
{
    for (size_t i = 0; i < inventory->list.items->len; i++) {
        MuxListItem *item = inventory->list.items->pdata[i];
        if (item->presence == MUX_PRESENCE_WRITTEN)
            item->presence = MUX_PRESENCE_NONE;
    }
    return mux_inventory_save(inventory, error);
}

bool mux_inventory_reset_device_list(MuxInventory *inventory, bool keeps_added, GError **error)
{
    for (size_t i = 0; i < inventory->list.items->len; i++) {
        MuxListItem *item = inventory->list.items->pdata[i];
        if (!keeps_added || item->presence != MUX_PRESENCE_ADDED)
            item->presence = MUX_PRESENCE_NONE;
    }
    return mux_inventory_save(inventory, error);
}

static bool check_label(const MuxChip *chip, const char *id, const char *text, GError **error)
{
    g_autoptr(GPtrArray) ids = mux_preset_list_label_ids(chip);
    if (*text && !g_strv_contains((const char *const *)ids->pdata, id))
        return mux_fail(error, MUX_ERROR_INPUT,
                        "the %s has no input or route \"%.40s\"\n"
                        "muxctl matrix shows their ids.",
                        chip->name, id);
    return g_utf8_validate(text, -1, NULL) || mux_fail(error, MUX_ERROR_INPUT,
                                                       "the label of %s is not UTF-8\n"
                                                       "Type the label again.",
                                                       id);
}

static bool check_labels(const MuxChip *chip, GHashTable *labels, GError **error)
{
    GHashTableIter iter;
    void *id, *text;
    for (g_hash_table_iter_init(&iter, labels); g_hash_table_iter_next(&iter, &id, &text);)
        if (!check_label(chip, id, text, error))
            return false;
    return true;
}

static void put_label(void *id, void *text, void *labels)
{
    if (*(const char *)text)
        g_hash_table_insert(labels, g_strdup(id), g_strdup(text));
    else
        g_hash_table_remove(labels, id);
}

static void remove_label(void *id, void *text, void *labels)
{
    g_hash_table_remove(labels, id);
}

bool mux_inventory_set_labels(MuxInventory *inventory, const MuxDevice *device, GHashTable *labels,
                              MuxLabelKind kind, GError **error)
{
    MuxListItem *item =
        mux_device_list_find_or_add_item(&inventory->list, device->chip->id, &device->path);
    if (!g_hash_table_size(labels) && !g_hash_table_size(item->loaded))
        return true;
    if (!check_labels(device->chip, labels, error))
        return false;
    if (kind == MUX_LABELS_LOADED)
        g_hash_table_remove_all(item->loaded);
    if (kind == MUX_LABELS_TYPED)
        g_hash_table_foreach(labels, remove_label, item->loaded);
    g_hash_table_foreach(labels, put_label, kind == MUX_LABELS_TYPED ? item->typed : item->loaded);
    mux_list_item_merge_user_and_preset_labels(item);
    return mux_inventory_save(inventory, error);
}

const GArray *mux_inventory_get_clock_stretching_paths(const MuxInventory *inventory)
{
    return inventory->list.stretchers;
}

bool mux_inventory_set_stretches_clock(MuxInventory *inventory, const MuxPath *path, bool stretches,
                                       GError **error)
{
    GArray *stretchers = inventory->list.stretchers;
    for (guint i = stretchers->len; i-- > 0;) {
        if (mux_path_equal(&g_array_index(stretchers, MuxPath, i), path))
            g_array_remove_index(stretchers, i);
    }
    if (stretches)
        g_array_append_vals(stretchers, path, 1);
    return mux_inventory_save(inventory, error);
}

/* Reads the section `devices` of a board file. It reads all chips and addresses first, and the
 * paths afterwards. So a device may be listed before the bus switch that leads to it. */
#include "reader.h"

#include "base/words.h"
#include "board/labels.h"
#include "chip/parameters.h"
#include "chip/route.h"

#include <string.h>

typedef enum { PLACE_UNREAD, PLACE_READING, PLACE_KNOWN, PLACE_FAULTY } PlaceState;

typedef struct {
    const MuxYaml *node;
    const MuxChip *chip; /* NULL if the entry's chip has a mistake */
    bool is_address_known;
    MuxPath path;
    PlaceState state;
} DeviceEntry;

typedef struct {
    MuxBoardReader *reader;
    size_t count;
    DeviceEntry *entries;
} Devices;

/* Reads a device's chip. If the text has the form CHIP@ADDRESS, it also sets `address`. */
static const MuxChip *read_chip(MuxBoardReader *reader, const MuxYaml *node, int *address)
{
    GError *error = NULL;
    const bool is_path = mux_catalog_name_is_file_path(node->text);
    g_autofree char *path = is_path ? g_canonicalize_filename(node->text, reader->folder) : NULL;
    const MuxChip *chip =
        is_path ? mux_catalog_find(reader->catalog, path, &error)
                : mux_catalog_parse_chip_and_address(reader->catalog, node->text, address, &error);
    mux_reader_record_error(reader, node, &error);
    if (chip && chip->is_users && !is_path) {
        g_autofree char *note = g_strdup_printf(
            "The description of %s is the file %s, which another computer may not have. Keep that "
            "file beside the board, and give its path as the 'chip'.",
            chip->id, chip->path);
        mux_reader_add_note(reader, node, note);
    }
    return chip;
}

static void read_parameter(MuxBoardReader *reader, const MuxYaml *node, const MuxChip *chip,
                           GHashTable *given)
{
    GError *error = NULL;
    double value;
    const MuxParameter *parameter = mux_chip_find_parameter(chip, node->key, &error);
    if (parameter && mux_reader_expect(reader, node, MUX_YAML_SCALAR) &&
        mux_parameter_parse(parameter, node->text, &value, &error))
        g_hash_table_insert(given, g_strdup(parameter->id), g_strdup(node->text));
    mux_reader_record_error(reader, node, &error);
}

/* Returns the chip with the parameters from the board file. For a parameter that the file leaves
 * out, the description's default is used. A value from the user's placements file is ignored, so
 * that the board behaves the same on every computer. */
static const MuxChip *read_parameters(MuxBoardReader *reader, const MuxYaml *entry,
                                      const MuxChip *chip)
{
    const MuxYaml *map = mux_yaml_get(entry, "parameters");
    g_autoptr(GHashTable) given = mux_chip_list_given_parameters(chip);
    const bool is_map = mux_reader_expect(reader, map, MUX_YAML_MAP) &&
                        mux_reader_check_count(reader, map, MUX_BOARD_MAX_ITEMS);
    if (is_map) {
        for (size_t i = 0; i < map->n_items; i++)
            read_parameter(reader, map->items[i], chip, given);
    }
    if (!chip->n_parameters)
        return chip;
    GError *error = NULL;
    const MuxChip *specialized = mux_catalog_apply_parameters(reader->catalog, chip, given, &error);
    mux_reader_record_error(reader, map ? map : entry, &error);
    return specialized ? specialized : chip;
}

/* Chooses the address of a device whose entry has no key "address". If the entry's chip is written
 * as CHIP@ADDRESS, `after_at` is that address; otherwise it is -1. */
static bool use_default_address(MuxBoardReader *reader, DeviceEntry *entry, int after_at)
{
    const MuxChip *chip = entry->chip;
    if (!chip)
        return false;
    if (after_at < 0 && !chip->n_addresses)
        return mux_reader_fail(reader, entry->node,
                               "%s has no default address\n"
                               "Add the key 'address' to this device.",
                               chip->id);
    entry->path.address = after_at < 0 ? chip->addresses[0] : (uint8_t)after_at;
    return true;
}

/* Reads a device's address. If the entry's chip is written as CHIP@ADDRESS, `after_at` is that
 * address; otherwise it is -1. */
static bool read_address(MuxBoardReader *reader, DeviceEntry *entry, int after_at)
{
    const MuxChip *chip = entry->chip;
    const MuxYaml *node = mux_yaml_get(entry->node, "address");
    if (!node)
        return use_default_address(reader, entry, after_at);

    GError *error = NULL;
    if (!mux_reader_expect(reader, node, MUX_YAML_SCALAR))
        return false;
    if (!mux_parse_address(node->text, &entry->path.address, &error))
        return mux_reader_record_error(reader, node, &error);
    if (after_at >= 0 && after_at != entry->path.address)
        return mux_reader_fail(
            reader, node,
            "the device has two addresses: one after the @, and one under 'address'\n"
            "Delete one of the two.");
    g_autofree char *note = mux_explain_how_address_was_read(node->text);
    const bool is_undocumented =
        chip && chip->n_addresses && !mux_chip_has_address(chip, entry->path.address);
    if (!note && is_undocumented)
        note = g_strdup_printf("0x%02x is not a documented address of the %s", entry->path.address,
                               chip->name);
    if (note)
        mux_reader_add_note(reader, node, note);
    return true;
}

static void read_entry(MuxBoardReader *reader, DeviceEntry *entry)
{
    static const char *const keys[] = { "chip", "address", "via", "labels", "parameters", NULL };
    const bool are_keys_known = mux_reader_check_map_has_valid_keys(reader, entry->node, keys, 1,
                                                                    "{chip: ID, address: 0x48}");
    const MuxYaml *chip = mux_reader_get_scalar(reader, entry->node, "chip");
    int after_at = -1;
    entry->chip = chip ? read_chip(reader, chip, &after_at) : NULL;
    if (entry->chip)
        entry->chip = read_parameters(reader, entry->node, entry->chip);
    else
        mux_reader_mark_definition_had_mistake(reader, MUX_NAMED_DEVICE, entry->node->key);
    /* An unknown key may be a mistyped `address` or `via`, so the device's path is uncertain. */
    if (are_keys_known || mux_yaml_get(entry->node, "address"))
        entry->is_address_known = read_address(reader, entry, after_at) && are_keys_known;
}

static void add_device_after_its_switches(Devices *devices, DeviceEntry *entry);

/* Whether the text `which` names the bus switch `entry`. The text may be a chip id, an address, a
 * path, or CHIP@PATH. */
static bool is_bus_switch_named_by(Devices *devices, DeviceEntry *entry, const char *which)
{
    if (!entry->chip || !entry->chip->channels || entry->state == PLACE_READING)
        return false;
    const char *at = strchr(which, '@');
    g_autofree char *id = g_strndup(which, at ? (size_t)(at - which) : strlen(which));
    const bool is_chip = mux_chip_has_name(entry->chip, id);
    if (is_chip != (at != NULL))
        return is_chip;
    MuxPath path;
    if (!mux_path_parse(at ? at + 1 : which, &path, NULL) || path.address != entry->path.address)
        return false;
    if (!path.via.depth)
        return true;
    add_device_after_its_switches(devices, entry);
    return mux_path_equal(&path, &entry->path);
}

static DeviceEntry *find_switch(Devices *devices, const MuxYaml *node, const char *which)
{
    for (size_t i = 0; i < devices->count; i++)
        if (g_ascii_strcasecmp(devices->entries[i].node->key, which) == 0)
            return &devices->entries[i];

    DeviceEntry *meant = NULL;
    size_t n_meant = 0;
    g_autoptr(GPtrArray) names = g_ptr_array_new_null_terminated(0, NULL, TRUE);
    for (DeviceEntry *entry = devices->entries; entry < devices->entries + devices->count;
         entry++) {
        if (!entry->chip || entry->chip->channels)
            g_ptr_array_add(names, entry->node->key);
        if (is_bus_switch_named_by(devices, entry, which) && n_meant++ == 0)
            meant = entry;
    }
    if (n_meant == 1)
        return meant;
    g_autofree char *remedy =
        names->len ? mux_suggest_similar_words(which, (const char *const *)names->pdata)
                   : g_strdup("Add the bus switch under 'devices'.");
    mux_reader_fail(devices->reader, node, "'%s' does not name one bus switch of this board\n%s",
                    which, remedy);
    return NULL;
}

static bool read_switch_channel_of_device(Devices *devices, const MuxYaml *node, MuxSegment *via)
{
    MuxBoardReader *reader = devices->reader;
    if (!mux_reader_expect(reader, node, MUX_YAML_SCALAR))
        return false;
    const char *colon = strrchr(node->text, ':');
    if (!colon)
        return mux_reader_fail(
            reader, node,
            "'%s' is not a channel of a bus switch\nWrite SWITCH:CHANNEL, as in sw:ch2.",
            node->text);
    g_autofree char *which = g_strstrip(g_strndup(node->text, (size_t)(colon - node->text)));
    DeviceEntry *parent = find_switch(devices, node, which);
    if (!parent || !parent->chip)
        return false;
    if (!parent->chip->channels)
        return mux_reader_fail(reader, node,
                               "%s is a %s, which is not a bus switch\n"
                               "Name the switch that leads to this device, or delete 'via'.",
                               parent->node->key, parent->chip->name);
    if (parent->state == PLACE_READING)
        return mux_reader_fail(
            reader, node,
            "the bus switch %s would be behind itself, because the 'via' keys form a loop\n"
            "Delete 'via' from the switch that is wired directly to the adapter.",
            parent->node->key);
    add_device_after_its_switches(devices, parent);

    GError *error = NULL;
    const MuxCrosspoint *channel =
        mux_route_parse_crosspoint(parent->chip->channels, colon + 1, &error);
    if (channel && channel->input->kind == MUX_KIND_NONE)
        return mux_reader_fail(reader, node,
                               "'%s' turns the bus switch off, so no device can be behind it\n"
                               "Name one of the switch's channels.",
                               node->text);
    if (channel && parent->state == PLACE_KNOWN)
        mux_path_get_segment_behind_channel(&parent->path, channel->input->id, via, &error);
    return mux_reader_record_error(reader, node, &error) && parent->state == PLACE_KNOWN;
}

static void read_labels(MuxBoardReader *reader, const MuxYaml *map, MuxDevice *device)
{
    if (!mux_reader_expect(reader, map, MUX_YAML_MAP) ||
        !mux_reader_check_count(reader, map, MUX_BOARD_MAX_ITEMS))
        return;
    for (size_t i = 0; i < map->n_items; i++) {
        if (reader->mistakes->len >= MUX_BOARD_MAX_MISTAKES)
            break;
        const MuxYaml *node = map->items[i];
        if (node->kind != MUX_YAML_NULL && !mux_reader_expect(reader, node, MUX_YAML_SCALAR))
            continue;
        GError *error = NULL;
        mux_labels_set(device->labels, device->chip, node->key, node->text, &error);
        mux_reader_record_error(reader, node, &error);
    }
}

/* Adds the device to the board, after first adding the bus switches that lead to it. Even a device
 * with a mistake in its address or `via` is added, so that the rest of the file can still be
 * checked against its inputs and fields. */
static void add_device_after_its_switches(Devices *devices, DeviceEntry *entry)
{
    if (entry->state != PLACE_UNREAD)
        return;
    entry->state = PLACE_READING;
    const MuxYaml *via = mux_yaml_get(entry->node, "via");
    const bool is_reached = !via || read_switch_channel_of_device(devices, via, &entry->path.via);
    entry->state = is_reached && entry->is_address_known ? PLACE_KNOWN : PLACE_FAULTY;
    if (!entry->chip)
        return;
    g_autoptr(MuxDevice) device = mux_device_new(entry->node->key, entry->chip, &entry->path);
    read_labels(devices->reader, mux_yaml_get(entry->node, "labels"), device);
    mux_board_add_device(devices->reader->board, device);
}

static void check_path(const Devices *devices, const DeviceEntry *entry)
{
    const MuxYaml *address = mux_yaml_get(entry->node, "address");
    for (const DeviceEntry *other = devices->entries; other < entry; other++) {
        const bool collides =
            other->chip && entry->chip
                ? mux_chips_collide(other->chip, &other->path, entry->chip, &entry->path)
                : mux_paths_collide(&other->path, &entry->path);
        if (other->state != PLACE_KNOWN || !collides)
            continue;
        g_autofree char *own = mux_path_format(&entry->path);
        g_autofree char *others = mux_path_format(&other->path);
        g_autofree char *cause =
            mux_path_equal(&other->path, &entry->path)
                ? g_strdup_printf("two chips are at %s: %s and %s", own, other->node->key,
                                  entry->node->key)
                : g_strdup_printf("%s at %s and %s at %s would answer together", other->node->key,
                                  others, entry->node->key, own);
        mux_reader_fail(
            devices->reader, address ? address : entry->node,
            "%s\n"
            "Give each chip its own address, or put each behind its own channel with 'via'.",
            cause);
        return;
    }
}

/* A device's name must not be a chip's id, because a command's CHIP argument may be either. */
static void check_name(const Devices *devices, const DeviceEntry *entry)
{
    const char *name = entry->node->key;
    if (!entry->chip || g_ascii_strcasecmp(entry->chip->id, name) == 0)
        return;
    for (size_t i = 0; i < devices->count; i++) {
        const MuxChip *chip = devices->entries[i].chip;
        if (chip && g_ascii_strcasecmp(chip->id, name) == 0)
            mux_reader_fail(devices->reader, entry->node,
                            "%s cannot be a device's name, because it is the id of another chip "
                            "type on this board\n"
                            "Choose another name.",
                            name);
    }
}

static bool has_key(const MuxYaml *map, const char *key)
{
    for (size_t i = 0; i < map->n_items; i++)
        if (g_ascii_strcasecmp(map->items[i]->key, key) == 0)
            return true;
    return false;
}

void mux_reader_read_devices(MuxBoardReader *reader)
{
    const MuxYaml *map = mux_reader_get_section(reader, MUX_NAMED_DEVICE);
    if (!has_key(reader->root, "devices") && !reader->has_unknown_section) {
        reader->is_unread[MUX_NAMED_DEVICE] = true;
        mux_reader_fail(reader, reader->root,
                        "'devices' is missing\nAdd 'devices:', and under it a line like "
                        "'NAME: {chip: ID, address: 0x48}' for each chip.");
    }
    if (!map)
        return;
    g_autofree DeviceEntry *entries = g_new0(DeviceEntry, map->n_items);
    Devices devices = { .reader = reader, .count = map->n_items, .entries = entries };
    for (size_t i = 0; i < devices.count; i++) {
        entries[i].node = map->items[i];
        read_entry(reader, &entries[i]);
    }
    for (size_t i = 0; i < devices.count; i++)
        add_device_after_its_switches(&devices, &entries[i]);
    for (size_t i = 0; i < devices.count; i++) {
        check_name(&devices, &entries[i]);
        if (entries[i].state == PLACE_KNOWN)
            check_path(&devices, &entries[i]);
    }
}

/* Reads the sections `pins` and `exclusive` of a board file. */
#include "reader.h"

#include "base/words.h"
#include "chip/pins.h"

#include <string.h>

/* Reads a key that has two possible meanings, such as "low" or "high", and returns false or true.
 * `words` lists the allowed words in pairs: first the word for false, then the word for true. */
static bool read_word_as_bool(MuxBoardReader *reader, const MuxYaml *map, const char *key,
                              const char *const *words)
{
    const MuxYaml *node = mux_reader_get_scalar(reader, map, key);
    if (!node)
        return false;
    g_autofree char *word = mux_id_normalize(node->text);
    for (size_t i = 0; words[i]; i++)
        if (g_str_equal(words[i], word))
            return i % 2 == 1;
    return mux_reader_fail(reader, node, "'%s' cannot be '%s'\nWrite %s or %s.", key, node->text,
                           words[1], words[0]);
}

static bool read_flag(MuxBoardReader *reader, const MuxYaml *map, const char *key)
{
    static const char *const words[] = { "false", "true", "no", "yes", "off", "on", NULL };
    return read_word_as_bool(reader, map, key, words);
}

static bool read_adapter_pin(MuxBoardReader *reader, const MuxYaml *node, MuxBoardPin *pin)
{
    g_autofree char *word = mux_id_normalize(node->text);
    if (!mux_adapter_pin_parse(word, &pin->adapter_pin))
        return mux_reader_fail(reader, node,
                               "'%s' is not a pin\n"
                               "Write a pin of the adapter (D3 to D7, or C0 to C7), or a pin of a "
                               "port expander as DEVICE.PIN.",
                               node->text);
    const char *name = mux_adapter_pin_name(pin->adapter_pin);
    if (pin->adapter_pin < MUX_FIRST_SPARE_PIN)
        return mux_reader_fail(reader, node,
                               "the adapter's pin %s is needed for the I2C bus\n"
                               "Use a spare pin: D3 to D7, or C0 to C7.",
                               name);
    pin->place = g_strdup(name);
    return true;
}

static bool read_expander_pin(MuxBoardReader *reader, const MuxYaml *node, MuxBoardPin *pin)
{
    const char *id;
    const MuxBoardDevice *expander =
        mux_reader_parse_device_prefix(reader, node, node->text, "DEVICE.PIN", &id);
    if (!expander)
        return false;
    GError *error = NULL;
    pin->expander_pin = mux_chip_find_pin(expander->device->chip, id, &error);
    if (!pin->expander_pin)
        return mux_reader_record_error(reader, node, &error);
    if (pin->is_input &&
        !mux_chip_pin_get_input_status_field(expander->device->chip, pin->expander_pin))
        return mux_reader_fail(reader, node,
                               "%s cannot be read, so it cannot be an input\nUse another pin.",
                               node->text);
    pin->expander = expander;
    pin->place = g_strconcat(expander->device->name, ".", pin->expander_pin, NULL);
    return true;
}

static void read_pin_location(MuxBoardReader *reader, const MuxYaml *map, MuxBoardPin *pin)
{
    const MuxYaml *node = mux_reader_get_scalar(reader, map, "pin");
    if (!node)
        return;
    const bool is_read = strchr(node->text, '.') ? read_expander_pin(reader, node, pin)
                                                 : read_adapter_pin(reader, node, pin);
    if (!is_read)
        return;
    for (size_t i = 0; i < pin->index; i++) {
        const MuxBoardPin *other = reader->board->pins->pdata[i];
        if (g_strcmp0(other->place, pin->place) == 0) {
            mux_reader_fail(reader, node,
                            "the pin %s is used twice: by %s and by %s\n"
                            "Give each name a pin of its own.",
                            pin->place, other->name, pin->name);
            return;
        }
    }
    uint8_t named;
    if (mux_adapter_pin_parse(pin->name, &named) && (pin->expander || named != pin->adapter_pin))
        mux_reader_fail(
            reader, map,
            "%s cannot be this pin's name, because that is the name of another pin of the adapter\n"
            "Name the pin after its function, such as reset.",
            pin->name);
}

/* Whether `device` cannot be reached while the chip `held` is off or in reset. That is so if it is
 * that chip, or if it is behind that bus switch. */
static bool held_chip_makes_device_unreachable(const MuxBoardDevice *held,
                                               const MuxBoardDevice *device)
{
    return held == device || (held->device->chip->channels &&
                              mux_path_is_behind(&device->device->path, &held->device->path));
}

static bool any_held_chip_makes_device_unreachable(const GPtrArray *held,
                                                   const MuxBoardDevice *device)
{
    for (size_t i = 0; i < held->len; i++)
        if (held_chip_makes_device_unreachable(held->pdata[i], device))
            return true;
    return false;
}

/* Whether `device` becomes unreachable if the chip `held` is powered off or reset. That includes
 * indirect cases: for example, `held` may be a port expander whose pin powers `device`. `is_seen`
 * marks the devices that the recursion has already visited. */
static bool needs_chip_to_be_reachable(const MuxBoard *board, const MuxBoardDevice *device,
                                       const MuxBoardDevice *held, bool *is_seen)
{
    if (held_chip_makes_device_unreachable(held, device))
        return true;
    is_seen[device->index] = true;
    for (size_t i = 0; i < board->pins->len; i++) {
        const MuxBoardPin *pin = board->pins->pdata[i];
        if (!pin->expander || is_seen[pin->expander->index])
            continue;
        const bool controls = any_held_chip_makes_device_unreachable(pin->powers, device) ||
                              any_held_chip_makes_device_unreachable(pin->resets, device);
        if (controls && needs_chip_to_be_reachable(board, pin->expander, held, is_seen))
            return true;
    }
    return false;
}

static bool check_controlled_device(MuxBoardReader *reader, const MuxYaml *node,
                                    const MuxBoardPin *pin, const MuxBoardDevice *held)
{
    const char *name = held->device->name;
    if (g_ptr_array_find(pin->powers, held, NULL) || g_ptr_array_find(pin->resets, held, NULL))
        return mux_reader_fail(reader, node,
                               "the pin %s lists %s twice\n"
                               "List it once, under 'powers' or under 'resets'.",
                               pin->name, name);
    g_autofree bool *is_seen = g_new0(bool, reader->board->devices->len);
    if (pin->expander && needs_chip_to_be_reachable(reader->board, pin->expander, held, is_seen))
        return mux_reader_fail(reader, node,
                               "the pin %s is on the port expander %s, which could no longer be "
                               "reached if the pin powered off or reset %s\n"
                               "Take %s out of this list, or use a pin of the adapter.",
                               pin->name, pin->expander->device->name, name, name);
    return true;
}

static void read_controlled_devices(MuxBoardReader *reader, const MuxYaml *list,
                                    const MuxBoardPin *pin, GPtrArray *devices)
{
    g_autoptr(GPtrArray) nodes = mux_reader_list_scalars(reader, list);
    if (nodes->len && pin->is_input) {
        mux_reader_fail(reader, list,
                        "the pin %s is an input, so it drives nothing\nDelete '%s' or 'input'.",
                        pin->name, list->key);
        return;
    }
    for (size_t i = 0; i < nodes->len; i++) {
        const MuxYaml *node = nodes->pdata[i];
        const MuxBoardDevice *held = mux_reader_find_device(reader, node, node->text);
        if (held && check_controlled_device(reader, node, pin, held))
            g_ptr_array_add(devices, (void *)held);
    }
}

static void read_pin(MuxBoardReader *reader, const MuxYaml *node)
{
    static const char *const keys[] = { "pin",        "active", "input",  "alarm",
                                        "open_drain", "powers", "resets", NULL };
    static const char *const levels[] = { "high", "low", NULL };
    const size_t n_mistakes = reader->mistakes->len;
    mux_reader_check_map_has_valid_keys(reader, node, keys, 1, "{pin: D4}");
    MuxBoardPin *pin = g_new(MuxBoardPin, 1);
    *pin = (MuxBoardPin){ .index = reader->board->pins->len,
                          .name = g_strdup(node->key),
                          .is_input = read_flag(reader, node, "input"),
                          .powers = g_ptr_array_new(),
                          .resets = g_ptr_array_new() };
    const bool is_direction_known = reader->mistakes->len == n_mistakes;
    g_ptr_array_add(reader->board->pins, pin);
    pin->is_active_low = read_word_as_bool(reader, node, "active", levels);
    pin->is_alarm = read_flag(reader, node, "alarm");
    pin->is_open_drain = read_flag(reader, node, "open_drain");
    if (pin->is_alarm && !pin->is_input && is_direction_known)
        mux_reader_fail(reader, mux_yaml_get(node, "alarm"),
                        "the pin %s is an output, so it cannot raise an alarm\n"
                        "Add 'input: true', or delete 'alarm'.",
                        pin->name);
    if (pin->is_open_drain && pin->is_input)
        mux_reader_fail(reader, mux_yaml_get(node, "open_drain"),
                        "the pin %s is an input, so it drives nothing\n"
                        "Delete 'open_drain' or 'input'.",
                        pin->name);
    read_pin_location(reader, node, pin);
    read_controlled_devices(reader, mux_yaml_get(node, "powers"), pin, pin->powers);
    read_controlled_devices(reader, mux_yaml_get(node, "resets"), pin, pin->resets);
}

static void add_exclusive_pin(MuxBoardReader *reader, const MuxYaml *node, GPtrArray *pins)
{
    if (mux_reader_definition_had_mistake(reader, MUX_NAMED_PIN, node->text))
        return;
    GError *error = NULL;
    const MuxBoardPin *pin = mux_board_find_pin(reader->board, node->text, &error);
    if (!pin)
        mux_reader_record_error(reader, node, &error);
    else if (pin->is_input)
        mux_reader_fail(reader, node,
                        "the pin %s is an input, so it cannot be one of the exclusive pins\n"
                        "Remove it from this list.",
                        pin->name);
    else if (g_ptr_array_find(pins, pin, NULL))
        mux_reader_fail(reader, node, "the pin %s is listed twice\nList it once.", pin->name);
    else
        g_ptr_array_add(pins, (void *)pin);
}

static void read_exclusive_pin_group(MuxBoardReader *reader, const MuxYaml *node)
{
    static const char *const keys[] = { "pins", "wait", NULL };
    mux_reader_check_map_has_valid_keys(reader, node, keys, 1, "{pins: [A, B], wait: 10 ms}");
    MuxExclusivePins *group = g_new(MuxExclusivePins, 1);
    *group = (MuxExclusivePins){
        .pins = g_ptr_array_new(),
        .wait_us = mux_reader_read_time(reader, mux_yaml_get(node, "wait"), 0),
    };
    g_ptr_array_add(reader->board->exclusives, group);
    const MuxYaml *list = mux_yaml_get(node, "pins");
    if (list && (list->kind != MUX_YAML_LIST || list->n_items < 2)) {
        mux_reader_fail(reader, list,
                        "'pins' should be a list of two pins or more\nWrite it like [A, B].");
        return;
    }
    g_autoptr(GPtrArray) names = mux_reader_list_scalars(reader, list);
    for (size_t i = 0; i < names->len; i++)
        add_exclusive_pin(reader, names->pdata[i], group->pins);
}

void mux_reader_read_pins(MuxBoardReader *reader)
{
    const MuxYaml *pins = mux_reader_get_section(reader, MUX_NAMED_PIN);
    if (pins) {
        for (size_t i = 0; i < pins->n_items; i++)
            read_pin(reader, pins->items[i]);
    }
    const MuxYaml *groups = mux_reader_get_list(reader, "exclusive");
    if (!groups)
        return;
    for (size_t i = 0; i < groups->n_items; i++)
        read_exclusive_pin_group(reader, groups->items[i]);
}

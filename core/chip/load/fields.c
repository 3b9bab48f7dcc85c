/* Loads control fields, status fields and crosspoints. rules.c loads the rules between fields. */
#include "chip/load/loader.h"

#define COMMON_KEYS "label", "pins", "help", "group", "certainty", "doubt", "bits", "parts"
#define CONTROL_KEYS "register", "power_on", "+default", "route", "blocked_by", "+break_first"
#define MAX_COMMAND_WIDTH 8

static bool read_id_label_and_help(MuxLoader *loader, const MuxYaml *node, MuxField *field)
{
    field->id = mux_loader_read_id(loader, node, node->key);
    if (g_hash_table_contains(loader->rules->fields, field->id))
        mux_loader_fail(loader, node,
                        "the id %s is used twice\n"
                        "Give every field and status field its own id.",
                        field->id);
    field->label = mux_loader_read_label(loader, node, field->id);
    field->pins = mux_loader_read_pin_names(loader, node);
    field->help = mux_loader_get_text(loader, node, "help");
    field->group = mux_loader_get_text(loader, node, "group");
    field->doubt = mux_loader_get_text(loader, node, "doubt");
    field->certainty = mux_loader_read_certainty(loader, node);
    return !loader->error;
}

static bool has_bit_position(const MuxYaml *node)
{
    return mux_loader_get_node(node, "register") || mux_loader_get_node(node, "byte") ||
           mux_loader_get_node(node, "bits") || mux_loader_get_node(node, "parts");
}

/* Reads the bit position of a control field. A field that is set by a command may have no position.
 * It then gets a hidden register of `width` bits, in which muxbench stores its value. */
static bool read_control_field_bit_position(MuxLoader *loader, const MuxYaml *node, MuxField *field,
                                            uint32_t width)
{
    const MuxYaml *command = mux_loader_get_node(node, "command"),
                  *given = mux_loader_get_node(node, "width");
    if (given && (!command || has_bit_position(node)))
        return mux_loader_fail(
            loader, given,
            "\"width\" is allowed only for a field that has a command and no bit position\n"
            "Remove \"width\".");
    if (!command || has_bit_position(node)) {
        mux_loader_read_bit_position(loader, node, field);
    } else {
        if (!width)
            width = mux_loader_read_number(
                loader, mux_loader_get_required_node(loader, node, "width", "3"), MUX_MAX_WIDTH);
        if (!width)
            return mux_loader_fail(loader, node,
                                   "the field %s has no bits\n"
                                   "Give a width of 1 or more.",
                                   field->id);
        const uint16_t index = mux_loader_add_register_without_number(loader, MUX_REGISTER_CONTROL,
                                                                      (uint8_t)width, field->id);
        field->placed = true;
        field->bits = mux_loader_alloc(loader, width, sizeof(MuxBit));
        for (; field->width < width; field->width++)
            field->bits[field->width] =
                (MuxBit){ .index = index, .bit = (uint8_t)(width - 1 - field->width) };
    }
    if (command && field->width > MAX_COMMAND_WIDTH)
        mux_loader_fail(
            loader, command,
            "the field %s is wider than the %d bits that a command can carry\n"
            "If the chip takes one word that holds both a register number and its value, "
            "use \"write: packed\" or \"write: prefix\".",
            field->id, MAX_COMMAND_WIDTH);
    return !loader->error;
}

/* A field has a misspelt key. This returns whether to continue reading the field anyway, so that
 * its other mistakes are reported too. That is possible if the field has a bit position. */
static bool can_continue_after_bad_keys(MuxLoader *loader, const MuxYaml *node)
{
    if (loader->error && mux_loader_get_node(node, "register") &&
        mux_loader_get_node(node, "bits")) {
        mux_loader_move_error_to_mistakes(loader);
        mux_loader_mark_id_had_mistake(loader, node->key);
    }
    return !loader->error;
}

static void read_control_field(MuxLoader *loader, const MuxYaml *node, MuxField *field)
{
    field->is_set = loader->format > 1 && mux_loader_get_node(node, "any_of");
    mux_loader_check_keys(loader, node,
                          field->is_set ? MUX_WORDS(COMMON_KEYS, CONTROL_KEYS, "any_of", "inverted")
                                        : MUX_WORDS(COMMON_KEYS, CONTROL_KEYS, "values", "range",
                                                    "prohibited", "+any_of", "+command", "+width",
                                                    "+set_by"));
    if (!can_continue_after_bad_keys(loader, node) || !read_id_label_and_help(loader, node, field))
        return;
    if (field->is_set) {
        field->placed = true;
        field->n_values = 1;
        field->values = mux_loader_new_value_table(loader);
        return;
    }
    field->prohibited_why = mux_loader_get_text(loader, node, "prohibited");
    if (!field->prohibited_why)
        field->prohibited_why = mux_loader_printf(loader, "the datasheet gives it no meaning");
    if (!read_control_field_bit_position(loader, node, field, 0))
        return;
    if (!mux_load_values(loader, node, field) ||
        !mux_loader_mark_field_bits_used(loader, node, field))
        return;
    mux_load_quantity(loader, mux_loader_get_node(node, "set_by"), field);
    mux_load_field_command(loader, node, field);
}

static bool read_status_field_bit_position(MuxLoader *loader, const MuxYaml *node, MuxField *field)
{
    const MuxYaml *width = mux_loader_get_node(node, "width");
    if (!width)
        return mux_loader_read_bit_position(loader, node, field);
    field->width = (uint8_t)mux_loader_read_number(loader, width, MUX_MAX_WIDTH);
    field->bits = mux_loader_alloc(loader, field->width, sizeof(MuxBit));
    field->certainty = MUX_CERTAINTY_UNKNOWN;
    if (field->width == 0 || has_bit_position(node))
        mux_loader_fail(loader, width,
                        "this status signal has a width of 0, or has both a width and a position\n"
                        "Give its \"byte\" and \"bits\". If you do not know those, give only its "
                        "\"width\", as 1 or more.");
    return !loader->error;
}

static void read_chip_id_value(MuxLoader *loader, const MuxYaml *node, MuxField *field)
{
    field->is_identity = true;
    for (size_t i = 0; i < field->values->n_named; i++)
        field->values->named[i]->alarm = true;
    field->normal = mux_loader_find_named_value(loader, node, field);
    if (field->normal)
        mux_loader_get_mutable_value(field, field->normal)->alarm = false;
}

static void read_alarms(MuxLoader *loader, const MuxYaml *node, MuxField *field)
{
    const MuxYaml *alarms = mux_loader_get_node(node, "alarm");
    for (size_t i = 0; i < mux_loader_count_items(alarms); i++) {
        const MuxValue *value =
            mux_loader_find_named_value(loader, mux_loader_get_item(alarms, i), field);
        if (value)
            mux_loader_get_mutable_value(field, value)->alarm = true;
    }
    field->normal = mux_loader_find_named_value(loader, mux_loader_get_node(node, "normal"), field);
    if (!field->normal && !mux_loader_get_first_value(field)->alarm)
        field->normal = mux_loader_get_first_value(field);
    for (size_t i = 0; i < field->n_values; i++) {
        if (field->normal)
            break;
        if (!mux_field_get_nth_value(field, i)->alarm)
            field->normal = mux_field_get_nth_value(field, i);
    }
    if (!field->normal)
        mux_loader_fail(loader, node,
                        "every value of %s is an alarm\n"
                        "Remove the value that means \"no fault\" from the list under \"alarm\".",
                        field->id);
}

static void read_status_field(MuxLoader *loader, const MuxYaml *node, MuxField *field)
{
    field->is_status = true;
    if (!mux_loader_check_keys(loader, node,
                               MUX_WORDS(COMMON_KEYS, "values", "range", "byte", "+register",
                                         "width", "alarm", "normal", "+identity", "+latched",
                                         "valid_when", "invalid_why", "follows", "signal",
                                         "+mirrors")) ||
        !read_id_label_and_help(loader, node, field) ||
        !read_status_field_bit_position(loader, node, field) ||
        !mux_load_values(loader, node, field))
        return;
    field->latched = mux_loader_read_flag(loader, node, "latched");
    if (mux_loader_get_node(node, "identity"))
        read_chip_id_value(loader, mux_loader_get_node(node, "identity"), field);
    else
        read_alarms(loader, node, field);
    if (!loader->error)
        mux_loader_mark_field_bits_used(loader, node, field);
}

/* Reads each field in `map`, and skips those with a mistake. Returns the YAML nodes of the good
 * fields. Free the array. */
static const MuxYaml **read_map_of_fields(MuxLoader *loader, const MuxYaml *map, MuxField **fields,
                                          size_t *n,
                                          void (*read)(MuxLoader *, const MuxYaml *, MuxField *))
{
    size_t count = mux_loader_expect_node_kind(loader, map, MUX_YAML_MAP) ? map->n_items : 0;
    if (count > MUX_MAX_FIELDS) {
        mux_loader_fail(loader, map,
                        "there are more than %d fields\n"
                        "Describe only the ones that you need.",
                        MUX_MAX_FIELDS);
        count = 0;
    }
    mux_loader_move_error_to_mistakes(loader);
    *fields = mux_loader_alloc(loader, count, sizeof(MuxField));
    const MuxYaml **nodes = g_new(const MuxYaml *, count + 1);
    for (size_t i = 0; i < count; i++) {
        MuxField *field = &(*fields)[*n];
        *field = (MuxField){ .chip = loader->chip };
        read(loader, map->items[i], field);
        if (mux_loader_move_error_to_mistakes(loader)) {
            g_hash_table_insert(loader->rules->fields, field->id, field);
            nodes[(*n)++] = map->items[i];
        } else {
            mux_loader_mark_id_had_mistake(loader, map->items[i]->key);
        }
    }
    return nodes;
}

void mux_load_fields(MuxLoader *loader)
{
    MuxChip *chip = loader->chip;
    const bool has_other_use = chip->memory || mux_loader_get_node(loader->root, "status") ||
                               mux_loader_get_node(loader->root, "actions");
    const bool needed = loader->format == 1 || !has_other_use;
    const MuxYaml *map = needed ? mux_loader_get_required_node(loader, loader->root, "fields",
                                                               "{mute: {register: 0, bits: 7}}")
                                : mux_loader_get_node(loader->root, "fields");
    if (needed && mux_loader_expect_node_kind(loader, map, MUX_YAML_MAP) && map->n_items == 0 &&
        !loader->mistakes->len)
        mux_loader_fail(loader, map,
                        "the description has no fields\n"
                        "Describe at least one field.");
    loader->field_nodes =
        read_map_of_fields(loader, map, &chip->fields, &chip->n_fields, read_control_field);
}

void mux_load_status_fields(MuxLoader *loader)
{
    MuxChip *chip = loader->chip;
    const MuxYaml *status = mux_loader_get_node(loader->root, "status");
    mux_loader_check_keys(loader, status, MUX_WORDS("register", "bytes", "doubt", "fields"));
    chip->status_doubt = mux_loader_get_text(loader, status, "doubt");
    mux_loader_move_error_to_mistakes(loader);
    loader->status_nodes =
        read_map_of_fields(loader, mux_loader_get_node(status, "fields"), &chip->status_fields,
                           &chip->n_status_fields, read_status_field);
}

/* Returns a new internal field for a crosspoint's one bit. The caller must still set its
 * position. */
static MuxField *new_bit_field(MuxLoader *loader, const MuxField *route, const char *input)
{
    MuxField *field = mux_loader_alloc(loader, 1, sizeof *field);
    *field = (MuxField){ .chip = loader->chip,
                         .id = mux_loader_printf(loader, "%s.%s", route->id, input),
                         .row = route };
    field->label = field->id;
    return field;
}

static void make_crosspoint_from_bit_field(MuxLoader *loader, const MuxYaml *node, MuxField *field,
                                           bool inverted, MuxCrosspoint *crosspoint)
{
    if (field->width != 1)
        mux_loader_fail(
            loader, node,
            "a crosspoint must have exactly one bit\n"
            "If the crosspoint has several bits, describe them as a field, and name that "
            "field under \"field\".");
    if (loader->error || !mux_load_values(loader, NULL, field) ||
        !mux_loader_mark_field_bits_used(loader, node, field))
        return;
    g_ptr_array_add(loader->crosspoint_fields, field);
    *crosspoint = (MuxCrosspoint){ .bits = field,
                                   .on = mux_field_decode(field, !inverted),
                                   .off = mux_field_decode(field, inverted) };
}

/* Reads a crosspoint that has a gain. Such a crosspoint is a normal field, whose values are "off"
 * and the gains. */
static void read_crosspoint_that_has_a_gain(MuxLoader *loader, const MuxYaml *node,
                                            const MuxField *route, MuxCrosspoint *crosspoint)
{
    mux_loader_check_keys(loader, node, MUX_WORDS("field", "on"));
    MuxField *field =
        mux_loader_find_named_field(loader, mux_loader_get_node(node, "field"), false);
    if (!field)
        return;
    const MuxValue *off = NULL;
    for (const char *const *name = MUX_WORDS("off", "none", "mute"); *name; name++) {
        off = mux_field_find_value(field, *name, NULL);
        if (off)
            break;
    }
    if (!off || field->is_set || field->row || field->n_values < 2) {
        mux_loader_fail(loader, node,
                        "the field %s cannot control this crosspoint\n"
                        "The field must have the value \"off\" and at least one other value. No "
                        "other crosspoint may use the same field.",
                        field->id);
        return;
    }
    const MuxValue *on =
        mux_loader_find_named_value(loader, mux_loader_get_node(node, "on"), field);
    if (on == off)
        mux_loader_fail(loader, node,
                        "a crosspoint's \"on\" cannot be %s\n"
                        "Name a value at which the crosspoint passes the signal.",
                        off->id);
    field->row = route;
    *crosspoint = (MuxCrosspoint){
        .gain = field,
        .bits = field,
        .off = off,
        .on = on ? on : mux_field_get_nth_value(field, !mux_field_get_index_of_value(field, off))
    };
}

static void read_crosspoint(MuxLoader *loader, const MuxYaml *node, const MuxField *route,
                            const char *id, bool inverted, MuxCrosspoint *crosspoint)
{
    if (mux_loader_get_node(node, "field")) {
        read_crosspoint_that_has_a_gain(loader, node, route, crosspoint);
        return;
    }
    MuxField *field = new_bit_field(loader, route, id);
    if (!mux_loader_check_keys(
            loader, node, MUX_WORDS("register", "bits", "command", "inverted", "gain", "field")) ||
        !read_control_field_bit_position(loader, node, field, 1))
        return;
    make_crosspoint_from_bit_field(loader, node, field,
                                   inverted || mux_loader_read_flag(loader, node, "inverted"),
                                   crosspoint);
    if (!loader->error)
        mux_load_field_command(loader, node, field);
    crosspoint->gain =
        mux_loader_find_named_field(loader, mux_loader_get_node(node, "gain"), false);
}

/* Returns the id of one input in an "any_of" list. Returns NULL for the entry "unused", which skips
 * a bit, and after a mistake. */
static const char *read_input_id(MuxLoader *loader, const MuxYaml *item, const char *const *earlier,
                                 size_t count)
{
    if (!item->key && !mux_loader_expect_node_kind(loader, item, MUX_YAML_SCALAR))
        return NULL;
    const char *id = mux_loader_read_id(loader, item, item->key ? item->key : item->text);
    bool taken = g_str_equal(id, "none");
    for (size_t i = 0; i < count; i++)
        taken = taken || g_str_equal(earlier[i], id);
    if (taken)
        mux_loader_fail(loader, item,
                        "the input %s is already a value of this route\n"
                        "Give the input another id.",
                        id);
    return loader->error || g_str_equal(id, "unused") ? NULL : id;
}

size_t mux_load_crosspoints(MuxLoader *loader, const MuxYaml *node, MuxField *route,
                            const char *ids[MUX_MAX_WIDTH])
{
    const MuxYaml *list = mux_loader_get_node(node, "any_of");
    const bool inverted = mux_loader_read_flag(loader, node, "inverted");
    MuxField all = { .chip = loader->chip, .id = route->id };
    if (list->n_items == 0 || list->n_items > MUX_MAX_WIDTH)
        mux_loader_fail(loader, list,
                        "\"any_of\" needs 1 to %d inputs\n"
                        "List the inputs in brackets: [a, b].",
                        MUX_MAX_WIDTH);
    else if (list->kind == MUX_YAML_MAP && has_bit_position(node))
        mux_loader_fail(loader, list,
                        "the bit positions of the route %s are given in two ways\n"
                        "Use only one way: either give the whole route one position and list its "
                        "inputs in brackets, or give each input its own position.",
                        route->id);
    else if (list->kind == MUX_YAML_LIST && mux_loader_read_bit_position(loader, node, &all) &&
             all.width != list->n_items)
        mux_loader_fail(loader, list,
                        "the route %s has %u bits, but %zu inputs\n"
                        "List one input for each bit, starting with the lowest bit. Write "
                        "\"unused\" for a bit that has no input.",
                        route->id, all.width, list->n_items);

    route->crosspoints =
        mux_loader_alloc(loader, MIN(list->n_items, MUX_MAX_WIDTH), sizeof(MuxCrosspoint));
    size_t count = 0;
    for (size_t i = 0; i < list->n_items; i++) {
        if (loader->error)
            break;
        ids[count] = read_input_id(loader, list->items[i], ids, count);
        if (!ids[count])
            continue;
        if (list->kind == MUX_YAML_MAP) {
            read_crosspoint(loader, list->items[i], route, ids[count], inverted,
                            &route->crosspoints[count]);
        } else {
            MuxField *field = new_bit_field(loader, route, ids[count]);
            field->placed = true;
            field->width = 1;
            field->bits = &all.bits[all.width - 1 - i];
            make_crosspoint_from_bit_field(loader, node, field, inverted,
                                           &route->crosspoints[count]);
        }
        count++;
    }
    if (!count)
        mux_loader_fail(loader, list,
                        "the route %s has no inputs\n"
                        "Name at least one input.",
                        route->id);
    return loader->error ? 0 : count;
}

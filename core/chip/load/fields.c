/* Control fields and status fields, less what they say of each other. */
#include "chip/load/loader.h"

/* Every code is spelled out in memory; this is sixteen of the widest fields. */
#define MAX_CODES (16U << MUX_MAX_WIDTH)
#define MAX_STATUS_FIELDS (MUX_MAX_STATUS * 8)

#define COMMON_KEYS \
    "label", "pins", "help", "group", "certainty", "doubt", "bits", "parts", "values", "range"

static size_t count_codes(const MuxChip *chip)
{
    size_t count = 0;
    for (size_t i = 0; i < chip->n_fields; i++)
        count += 1U << chip->fields[i].width;
    for (size_t i = 0; i < chip->n_status_fields; i++)
        count += 1U << chip->status_fields[i].width;
    return count;
}

static bool read_names(MuxLoader *loader, const MuxYaml *node, MuxField *field)
{
    field->id = mux_load_id(loader, node, node->key);
    if (mux_chip_find_field(loader->chip, field->id, NULL) ||
        mux_chip_find_status_field(loader->chip, field->id, NULL))
        mux_load_fail(loader, node,
                      "the id %s is used twice\nGive every field and status field its own.",
                      field->id);
    field->label = mux_load_label(loader, node, field->id);
    field->pins = mux_load_pins(loader, node);
    field->help = mux_load_text(loader, node, "help");
    field->group = mux_load_text(loader, node, "group");
    field->doubt = mux_load_text(loader, node, "doubt");
    field->certainty = mux_load_certainty(loader, node);
    return !loader->error;
}

static bool read_values(MuxLoader *loader, const MuxYaml *node, MuxField *field)
{
    if (count_codes(loader->chip) + (1U << field->width) > MAX_CODES)
        return mux_load_fail(loader, node,
                             "the fields have more than %u codes between them\n"
                             "Split the widest into bytes.",
                             MAX_CODES);
    return mux_load_check_overlap(loader, node, field) && mux_load_values(loader, node, field);
}

bool mux_load_fields(MuxLoader *loader)
{
    MuxChip *chip = loader->chip;
    const MuxYaml *map = loader->fields;
    if (map->n_items == 0)
        return mux_load_fail(loader, map, "there are no fields\nDescribe at least one.");
    chip->fields = mux_load_alloc(loader, map->n_items, sizeof(MuxField));
    for (size_t i = 0; i < map->n_items; i++) {
        const MuxYaml *node = map->items[i];
        MuxField *field = &chip->fields[i];
        if (!mux_load_keys(loader, node,
                           MUX_WORDS(COMMON_KEYS, "register", "power_on", "prohibited", "route",
                                     "blocked_by")) ||
            !read_names(loader, node, field) || !mux_load_position(loader, node, field) ||
            !read_values(loader, node, field))
            return false;
        field->prohibited_why = mux_load_text(loader, node, "prohibited");
        if (!field->prohibited_why)
            field->prohibited_why = mux_load_printf(loader, "the datasheet gives it no meaning");
        chip->n_fields++;
    }
    return !loader->error;
}

static bool read_status_position(MuxLoader *loader, const MuxYaml *node, MuxField *field)
{
    const MuxYaml *width = mux_load_get(node, "width");
    if (!width)
        return mux_load_position(loader, node, field);
    field->width = (uint8_t)mux_load_number(loader, width, MUX_MAX_WIDTH);
    field->certainty = MUX_CERTAINTY_UNKNOWN;
    if (field->width == 0 || mux_load_get(node, "byte") || mux_load_get(node, "bits") ||
        mux_load_get(node, "parts"))
        mux_load_fail(loader, width,
                      "\"width\" is for a signal whose position is unknown\n"
                      "Give either a width of 1 or more, or \"byte\" and \"bits\".");
    return !loader->error;
}

static bool read_alarms(MuxLoader *loader, const MuxYaml *node, MuxField *field)
{
    const MuxYaml *alarms = mux_load_get(node, "alarm");
    for (size_t i = 0; i < mux_load_count(alarms); i++) {
        const MuxValue *value = mux_load_value_name(loader, mux_load_item(alarms, i), field);
        if (value)
            field->values[value - field->values].alarm = true;
    }
    field->normal = mux_load_value_name(loader, mux_load_get(node, "normal"), field);
    for (size_t i = 0; !field->normal && i < field->n_values; i++)
        if (!field->values[i].alarm)
            field->normal = &field->values[i];
    if (!field->normal)
        mux_load_fail(loader, node, "every value of %s is an alarm\nLeave out the one at rest.",
                      field->id);
    return !loader->error;
}

static bool read_status_access(MuxLoader *loader, const MuxYaml *status)
{
    MuxChip *chip = loader->chip;
    const MuxYaml *first = mux_load_get(status, "register");
    const MuxYaml *bytes = mux_load_get(status, "bytes");
    chip->status_mode = first ? MUX_STATUS_REGISTER : MUX_STATUS_DIRECT;
    chip->status_register = mux_load_register_number(loader, first);
    chip->n_status_bytes = bytes ? mux_load_number(loader, bytes, MUX_MAX_STATUS) : 1;
    chip->status_doubt = mux_load_text(loader, status, "doubt");

    if (chip->n_status_bytes == 0 || chip->status_register + chip->n_status_bytes > 256)
        return mux_load_fail(loader, status,
                             "the status cannot have %zu bytes\n"
                             "Give at least one, and none past register 0xff.",
                             chip->n_status_bytes);
    if (first && chip->write_mode == MUX_WRITE_BLOCK)
        return mux_load_fail(loader, first,
                             "a chip written as a block would take a register number for data\n"
                             "Remove \"register\": its status is then a plain read.");
    if (!first && chip->readable)
        return mux_load_fail(loader, status,
                             "a plain read of a readable chip gives its registers, not a status\n"
                             "Give the status a \"register\", or remove \"readable\".");
    for (size_t i = 0; first && i < chip->n_status_bytes; i++)
        if (mux_chip_find_register(chip, chip->status_register + (unsigned)i) >= 0)
            return mux_load_fail(loader, first,
                                 "register 0x%02zx is both control and status\n"
                                 "Correct the status's \"register\" or \"bytes\".",
                                 chip->status_register + i);
    return !loader->error;
}

bool mux_load_status(MuxLoader *loader)
{
    MuxChip *chip = loader->chip;
    const MuxYaml *status = mux_load_get(loader->root, "status");
    if (!mux_load_keys(loader, status, MUX_WORDS("register", "bytes", "doubt", "fields")) ||
        !read_status_access(loader, status))
        return !loader->error;
    const MuxYaml *map = loader->status_fields = mux_load_get(status, "fields");
    if (!mux_load_expect(loader, map, MUX_YAML_MAP))
        return !loader->error;
    if (map->n_items > (size_t)MAX_STATUS_FIELDS)
        return mux_load_fail(loader, map, "there are more than %d status fields\nLeave some out.",
                             MAX_STATUS_FIELDS);

    chip->status_fields = mux_load_alloc(loader, map->n_items, sizeof(MuxField));
    for (size_t i = 0; i < map->n_items; i++) {
        const MuxYaml *node = map->items[i];
        MuxField *field = &chip->status_fields[i];
        field->is_status = true;
        if (!mux_load_keys(loader, node,
                           MUX_WORDS(COMMON_KEYS, "byte", "width", "alarm", "normal", "valid_when",
                                     "invalid_why", "follows", "signal")) ||
            !read_names(loader, node, field) || !read_status_position(loader, node, field) ||
            !read_values(loader, node, field) || !read_alarms(loader, node, field))
            return false;
        chip->n_status_fields++;
    }
    return true;
}

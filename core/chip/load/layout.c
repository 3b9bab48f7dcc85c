/* Registers, where each field's bits sit in them, and what they hold at power-on. */
#include "chip/load/loader.h"

#include "base/words.h"

static const MuxYaml *parts_of(const MuxYaml *field)
{
    const MuxYaml *parts = mux_load_get(field, "parts");
    return parts ? parts : field;
}

/* Datasheets count bytes and groups in decimal, but registers in either base. */
static uint8_t parse_register_number(MuxLoader *loader, const MuxYaml *node, const char *text)
{
    if (g_str_equal(loader->chip->register_noun, "register"))
        return mux_load_byte(loader, node, text);
    uint32_t number = 0;
    GError *cause = NULL;
    mux_parse_number(text, UINT8_MAX, &number, &cause);
    return mux_load_adopt(loader, node, cause) ? (uint8_t)number : 0;
}

uint8_t mux_load_register_number(MuxLoader *loader, const MuxYaml *node)
{
    return mux_load_expect(loader, node, MUX_YAML_SCALAR)
               ? parse_register_number(loader, node, node->text)
               : 0;
}

static bool says_unknown(const MuxYaml *node)
{
    return g_ascii_strcasecmp(node->text, "unknown") == 0;
}

typedef struct {
    bool present[MUX_MAX_REGISTERS];
    const MuxYaml *nodes[MUX_MAX_REGISTERS];
} RegisterSet;

static void find_listed_registers(MuxLoader *loader, const MuxYaml *map, RegisterSet *set)
{
    for (size_t i = 0; mux_load_expect(loader, map, MUX_YAML_MAP) && i < map->n_items; i++) {
        const MuxYaml *node = map->items[i];
        const uint8_t number = parse_register_number(loader, node, node->key);
        if (set->present[number])
            mux_load_fail(loader, node, "%s %s is already on line %u\nKeep one of the two.",
                          loader->chip->register_noun, node->key, set->nodes[number]->line);
        set->present[number] = true;
        set->nodes[number] = node;
    }
}

static void find_used_registers(MuxLoader *loader, RegisterSet *set)
{
    for (size_t i = 0; i < loader->fields->n_items; i++) {
        const MuxYaml *parts = parts_of(loader->fields->items[i]);
        for (size_t j = 0; j < mux_load_count(parts); j++) {
            const MuxYaml *number = mux_load_get(mux_load_item(parts, j), "register");
            if (number)
                set->present[mux_load_register_number(loader, number)] = true;
        }
    }
}

static void add_register(MuxLoader *loader, size_t number, const MuxYaml *node)
{
    MuxChip *chip = loader->chip;
    const size_t index = chip->n_registers++;
    MuxRegister *reg = &chip->registers[index];
    const MuxYaml *power_on = node;
    if (node && node->kind != MUX_YAML_SCALAR) {
        mux_load_keys(loader, node, MUX_WORDS("power_on", "label", "optional"));
        power_on = mux_load_get(node, "power_on");
    }
    reg->number = (uint8_t)number;
    if (power_on && mux_load_expect(loader, power_on, MUX_YAML_SCALAR)) {
        loader->power_on_unknown[index] = says_unknown(power_on);
        loader->power_on_given[index] = !says_unknown(power_on);
        reg->power_on = says_unknown(power_on) ? 0 : mux_load_byte(loader, node, power_on->text);
    }
    reg->label = mux_load_text(loader, node, "label");
    reg->optional = mux_load_flag(loader, node, "optional");
    if (reg->optional && chip->write_mode == MUX_WRITE_BLOCK)
        mux_load_fail(loader, node,
                      "a block write sends every byte, so none can be optional\n"
                      "Remove \"optional\".");
}

bool mux_load_registers(MuxLoader *loader)
{
    MuxChip *chip = loader->chip;
    loader->fields =
        mux_load_need(loader, loader->root, "fields", "{mute: {register: 0, bits: 7}}");
    if (!mux_load_expect(loader, loader->fields, MUX_YAML_MAP))
        return false;

    RegisterSet set = { 0 };
    const MuxYaml *listed = mux_load_get(loader->root, "registers");
    if (listed)
        find_listed_registers(loader, listed, &set);
    else
        find_used_registers(loader, &set);

    chip->registers = mux_load_alloc(loader, MUX_MAX_REGISTERS, sizeof(MuxRegister));
    for (size_t number = 0; number < MUX_MAX_REGISTERS; number++) {
        if (!set.present[number])
            continue;
        /* Making up the missing byte would send the chip something that nobody asked for. */
        if (chip->write_mode == MUX_WRITE_BLOCK && number != chip->n_registers)
            return mux_load_fail(loader, listed ? listed : loader->fields,
                                 "byte %zu of the block is missing\nCount the bytes from 0, and "
                                 "list every one under \"registers\", even if it has no field.",
                                 chip->n_registers);
        add_register(loader, number, set.nodes[number]);
    }
    return !loader->error;
}

/* "5" or "4:0", the latter also as "4-0", "4..0" or "[4:0]". */
static bool read_bit_span(MuxLoader *loader, const MuxYaml *bits, int *high, int *low)
{
    const MuxYaml *node = mux_load_count(bits) == 1 ? mux_load_item(bits, 0) : bits;
    if (!mux_load_expect(loader, node, MUX_YAML_SCALAR))
        return false;
    /* It turns the colon into an x. */
    g_autofree char *span = mux_id_normalize(node->text);
    if (!g_regex_match_simple("^[0-7]((x|-|\\.\\.)[0-7])?$", span, 0, 0))
        return mux_load_fail(loader, node,
                             "\"%s\" is not a bit or a run of bits\nWrite 5 or 4:0. Bits count "
                             "from 0 to 7; a field that spans registers has \"parts\".",
                             node->text);
    *high = span[0] - '0';
    *low = span[strlen(span) - 1] - '0';
    if (*high < *low)
        return mux_load_fail(loader, node, "bits %s run upwards\nWrite the highest first: %d:%d.",
                             node->text, *low, *high);
    return true;
}

static int read_index(MuxLoader *loader, const MuxYaml *part, const MuxField *field)
{
    const MuxChip *chip = loader->chip;
    const MuxYaml *node = mux_load_need(loader, part, field->is_status ? "byte" : "register", "0");
    const uint32_t number = field->is_status ? mux_load_number(loader, node, UINT8_MAX)
                                             : mux_load_register_number(loader, node);
    if (loader->error)
        return -1;
    if (field->is_status && number >= chip->n_status_bytes) {
        mux_load_fail(loader, node,
                      "there is no status byte %s: the status has %zu\n"
                      "Count them from 0, or raise \"bytes\".",
                      node->text, chip->n_status_bytes);
        return -1;
    }
    const int index = field->is_status ? (int)number : mux_chip_find_register(chip, number);
    if (index < 0)
        mux_load_fail(loader, node, "there is no %s %s\nAdd it under \"registers\".",
                      chip->register_noun, node->text);
    return index;
}

static bool add_part(MuxLoader *loader, const MuxYaml *part, MuxField *field)
{
    const int index = read_index(loader, part, field);
    int high = 0, low = 0;
    if (!read_bit_span(loader, mux_load_need(loader, part, "bits", "4:0"), &high, &low))
        return false;
    for (int bit = high; bit >= low; bit--) {
        if (field->width == MUX_MAX_WIDTH)
            return mux_load_fail(loader, part, "%s is wider than %d bits\nSplit it in two.",
                                 field->id, MUX_MAX_WIDTH);
        if (mux_field_get_mask(field, (size_t)index) >> bit & 1)
            return mux_load_fail(loader, part, "%s has bit %d twice\nGive each bit once.",
                                 field->id, bit);
        field->bits[field->width++] = (MuxBit){ (uint8_t)index, (uint8_t)bit };
    }
    return true;
}

bool mux_load_position(MuxLoader *loader, const MuxYaml *node, MuxField *field)
{
    const char *where = field->is_status ? "byte" : "register";
    const MuxYaml *parts = parts_of(node);
    if (parts != node &&
        (mux_load_count(parts) == 0 || mux_load_get(node, where) || mux_load_get(node, "bits")))
        return mux_load_fail(loader, parts,
                             "the position of %s is unclear\n"
                             "Give either \"%s\" and \"bits\", or a list of those as \"parts\".",
                             field->id, where);
    field->width = 0;
    field->placed = true;
    for (size_t i = 0; i < mux_load_count(parts); i++) {
        const MuxYaml *part = mux_load_item(parts, i);
        if ((part != node && !mux_load_keys(loader, part, MUX_WORDS(where, "bits"))) ||
            !add_part(loader, part, field))
            return false;
    }
    return true;
}

static const MuxBit *shared_bit(const MuxField *field, const MuxField *other)
{
    for (size_t i = 0; field->placed && i < field->width; i++)
        if (mux_field_get_mask(other, field->bits[i].index) >> field->bits[i].bit & 1)
            return &field->bits[i];
    return NULL;
}

MuxField *mux_load_find_overlap(const MuxChip *chip, const MuxField *field)
{
    MuxField *fields = field->is_status ? chip->status_fields : chip->fields;
    const size_t n = field->is_status ? chip->n_status_fields : chip->n_fields;
    for (size_t i = 0; i < n; i++)
        if (!g_str_equal(fields[i].id, field->id) && shared_bit(field, &fields[i]))
            return &fields[i];
    return NULL;
}

bool mux_load_check_overlap(MuxLoader *loader, const MuxYaml *node, const MuxField *field)
{
    const MuxField *other = mux_load_find_overlap(loader->chip, field);
    const MuxBit *at = other ? shared_bit(field, other) : NULL;
    if (!at)
        return true;
    g_autofree char *place = field->is_status ? g_strdup_printf("status byte %u", at->index)
                                              : mux_chip_name_register(loader->chip, at->index);
    return mux_load_fail(loader, node,
                         "%s overlaps %s at bit %u of %s\nA bit belongs to one field: move one "
                         "of the two.",
                         field->id, other->id, at->bit, place);
}

/* Lays the field's own `power_on` over the registers', with which it must agree. */
static void read_field_power_on(MuxLoader *loader, const MuxYaml *node, MuxField *field,
                                uint8_t *bytes)
{
    if (node && mux_load_expect(loader, node, MUX_YAML_SCALAR))
        field->power_on_unknown = says_unknown(node);
    for (size_t i = 0; !node && i < field->width; i++)
        field->power_on_unknown |= loader->power_on_unknown[field->bits[i].index];
    if (field->power_on_unknown) {
        if (!mux_field_decode(field, bytes))
            mux_field_put_code(field, bytes, field->values[0].code);
        return;
    }
    const MuxValue *value = mux_load_value_name(loader, node, field);
    if (!value || mux_field_decode(field, bytes) == value)
        return;
    mux_field_put_code(field, bytes, value->code);
    for (size_t i = 0; i < field->width; i++) {
        const MuxBit at = field->bits[i];
        if (loader->power_on_given[at.index] &&
            (bytes[at.index] ^ loader->chip->registers[at.index].power_on) >> at.bit & 1)
            mux_load_fail(loader, node,
                          "%s=%s disagrees with the power-on byte under \"registers\"\n"
                          "Correct one of the two.",
                          field->id, value->id);
    }
}

bool mux_load_power_on(MuxLoader *loader)
{
    MuxChip *chip = loader->chip;
    uint8_t bytes[MUX_MAX_REGISTERS] = { 0 };
    for (size_t i = 0; i < chip->n_registers; i++)
        bytes[i] = chip->registers[i].power_on;

    for (size_t i = 0; i < chip->n_fields; i++) {
        MuxField *field = &chip->fields[i];
        const MuxYaml *node = loader->fields->items[i];
        read_field_power_on(loader, mux_load_get(node, "power_on"), field, bytes);
        const uint16_t code = mux_field_get_code(field, bytes);
        if (!field->by_code[code])
            return mux_load_fail(loader, node,
                                 "%s is at the prohibited code %u at power-on\nCorrect its "
                                 "\"power_on\", or its register's, or give that code a value.",
                                 field->id, code);
        /* Of several codes that mean the same, the chip's own is the one to write. */
        field->values[field->by_code[code] - field->values].code = code;
        for (size_t j = 0; j < field->width; j++)
            chip->registers[field->bits[j].index].listed |= (uint8_t)(1U << field->bits[j].bit);
    }

    for (size_t i = 0; i < chip->n_registers; i++)
        chip->registers[i].power_on = bytes[i];
    return !loader->error;
}

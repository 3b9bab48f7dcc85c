#include "chip/chip.h"

#include "base/words.h"

static const MuxField *field_among(const MuxField *fields, size_t n, const char *id)
{
    for (size_t i = 0; i < n; i++)
        if (g_str_equal(fields[i].id, id))
            return &fields[i];
    return NULL;
}

static const MuxField *find_field(const MuxChip *chip, bool status, const char *typed,
                                  GError **error)
{
    const MuxField *fields = status ? chip->status_fields : chip->fields;
    const size_t n = status ? chip->n_status_fields : chip->n_fields;
    g_autofree char *id = mux_id_normalize(typed);
    const MuxField *field = field_among(fields, n, id);
    if (field || !error)
        return field;

    g_autofree const char **ids = g_new0(const char *, n + 1);
    for (size_t i = 0; i < n; i++)
        ids[i] = fields[i].id;
    g_autofree char *remedy = n ? mux_suggest(id, ids) : g_strdup("It has none at all.");
    if (!status && field_among(chip->status_fields, chip->n_status_fields, id))
        mux_fail(error, MUX_ERROR_INPUT, "%s is a status of %s: it can be read, not set\n%s", id,
                 chip->id, remedy);
    else
        mux_fail(error, MUX_ERROR_INPUT, "%s has no %sfield \"%s\"\n%s", chip->id,
                 status ? "status " : "", typed, remedy);
    return NULL;
}

const MuxField *mux_chip_find_field(const MuxChip *chip, const char *id, GError **error)
{
    return find_field(chip, false, id, error);
}

const MuxField *mux_chip_find_status_field(const MuxChip *chip, const char *id, GError **error)
{
    return find_field(chip, true, id, error);
}

static const MuxValue *value_with_id(const MuxField *field, const char *id)
{
    for (size_t i = 0; i < field->n_values; i++)
        if (g_str_equal(field->values[i].id, id))
            return &field->values[i];
    return NULL;
}

static const MuxValue *value_by_other_name(const MuxField *field, const char *id)
{
    static const char *const on[] = { "true", "yes", "1", NULL };
    static const char *const off[] = { "false", "no", "0", NULL };
    if (field->n_values == 2 && value_with_id(field, "on") && value_with_id(field, "off")) {
        if (g_strv_contains(on, id))
            return value_with_id(field, "on");
        if (g_strv_contains(off, id))
            return value_with_id(field, "off");
    }

    /* A number is never taken for a code: in "volume=6" that would be anybody's guess. */
    uint32_t number;
    if (!mux_parse_number(id, UINT16_MAX, &number, NULL))
        return NULL;
    g_autofree char *decimal = g_strdup_printf("%u", number);
    return value_with_id(field, decimal);
}

const MuxValue *mux_field_find_value(const MuxField *field, const char *id, GError **error)
{
    g_autofree char *normal = mux_id_normalize(id);
    const MuxValue *value = value_with_id(field, normal);
    if (!value)
        value = value_by_other_name(field, normal);
    if (value || !error)
        return value;

    g_autofree const char **ids = g_new0(const char *, field->n_values + 1);
    for (size_t i = 0; i < field->n_values; i++)
        ids[i] = field->values[i].id;
    g_autofree char *remedy = mux_suggest(normal, ids);
    uint32_t code;
    if (!field->is_status && mux_parse_number(normal, (1U << field->width) - 1, &code, NULL) &&
        !field->by_code[code])
        mux_fail(error, MUX_ERROR_INPUT, "code %u of %s is prohibited: %s\n%s", code, field->id,
                 field->prohibited_why, remedy);
    else
        mux_fail(error, MUX_ERROR_INPUT, "%s has no value \"%s\"\n%s", field->id, id, remedy);
    return NULL;
}

bool mux_chip_parse_setting(const MuxChip *chip, const char *text, MuxSetting *setting,
                            GError **error)
{
    g_auto(GStrv) parts = g_strsplit(text, "=", 2);
    if (!parts[0] || !parts[1])
        return mux_fail(error, MUX_ERROR_INPUT,
                        "\"%s\" is not a setting\nWrite FIELD=VALUE, as in %s=%s.", text,
                        chip->fields[0].id, chip->fields[0].values[0].id);
    const MuxField *field = mux_chip_find_field(chip, g_strstrip(parts[0]), error);
    const MuxValue *value = field ? mux_field_find_value(field, g_strstrip(parts[1]), error) : NULL;
    if (!value)
        return false;
    *setting = (MuxSetting){ field, value };
    return true;
}

int mux_chip_find_register(const MuxChip *chip, unsigned number)
{
    for (size_t i = 0; i < chip->n_registers; i++)
        if (chip->registers[i].number == number)
            return (int)i;
    return -1;
}

bool mux_chip_has_address(const MuxChip *chip, uint8_t address)
{
    return memchr(chip->addresses, address, chip->n_addresses) != NULL;
}

char *mux_chip_name_register(const MuxChip *chip, size_t index)
{
    const unsigned number = chip->registers[index].number;
    if (g_str_equal(chip->register_noun, "register"))
        return g_strdup_printf("register 0x%02x", number);
    return g_strdup_printf("%s %u", chip->register_noun, number);
}

uint16_t mux_field_get_code(const MuxField *field, const uint8_t *bytes)
{
    unsigned code = 0;
    for (size_t i = 0; field->placed && i < field->width; i++)
        code = code << 1 | (bytes[field->bits[i].index] >> field->bits[i].bit & 1U);
    return (uint16_t)code;
}

void mux_field_put_code(const MuxField *field, uint8_t *bytes, uint16_t code)
{
    for (size_t i = 0; field->placed && i < field->width; i++) {
        const MuxBit at = field->bits[i];
        const unsigned bit = code >> (field->width - 1 - i) & 1U;
        bytes[at.index] = (uint8_t)((bytes[at.index] & ~(1U << at.bit)) | bit << at.bit);
    }
}

const MuxValue *mux_field_decode(const MuxField *field, const uint8_t *bytes)
{
    return field->placed ? field->by_code[mux_field_get_code(field, bytes)] : NULL;
}

uint8_t mux_field_get_mask(const MuxField *field, size_t index)
{
    unsigned mask = 0;
    for (size_t i = 0; field->placed && i < field->width; i++)
        if (field->bits[i].index == index)
            mask |= 1U << field->bits[i].bit;
    return (uint8_t)mask;
}

const char *mux_certainty_name(MuxCertainty certainty)
{
    static const char *const names[] = { "documented", "inferred", "unknown", "placed",
                                         "simulated" };
    return names[certainty];
}

const char *mux_kind_name(MuxKind kind)
{
    static const char *const names[] = { "none", "composite", "yc",      "component",
                                         "rgb",  "audio",     "control", "internal" };
    return names[kind];
}

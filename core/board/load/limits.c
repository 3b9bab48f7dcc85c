/* Reads the section `limits` of a board file. */
#include "reader.h"

#include "chip/values.h"

#include <math.h>
#include <string.h>

/* Removes an SI prefix from `unit`, and returns the rest. `exponent` receives the prefix's power of
 * ten. `unit` is in lower case, so "m" could mean milli or mega. It is taken as mega in "mhz", and
 * in "mohm" if the user typed a capital M (see `typed`). */
static const char *strip_si_prefix(const char *unit, const char *typed, int *exponent)
{
    static const char prefixes[] = "pnumk";
    static const int exponents[] = { -12, -9, -6, -3, 3 };
    static const char *const units[] = { "v", "a", "w", "s", "f", "hz", "ohm", NULL };
    const char *prefix = *unit ? strchr(prefixes, *unit) : NULL;
    *exponent = 0;
    if (!prefix || !g_strv_contains(units, unit + 1))
        return unit;
    const bool is_mega =
        g_str_equal(unit, "mhz") || (g_str_equal(unit, "mohm") && strchr(typed, 'M'));
    *exponent = is_mega ? 6 : exponents[prefix - prefixes];
    return unit + 1;
}

/* Parses an amount, and converts it to the field's unit. For example, "600 mA" gives 0.6 for a
 * field in A. */
static bool parse_amount(const MuxField *field, const char *text, double *amount)
{
    g_autofree char *word = mux_values_normalize(text);
    const char *shown_unit = field->unit ? field->unit : "";
    g_autofree char *own_unit = mux_values_normalize(shown_unit);
    char *unit;
    const double number = g_ascii_strtod(word, &unit);
    if (unit == word || !isfinite(number))
        return false;
    int given, own;
    const bool is_same_unit = g_str_equal(strip_si_prefix(unit, text, &given),
                                          strip_si_prefix(own_unit, shown_unit, &own));
    /* Dividing gives exactly the same number as typing 0.6. Multiplying by 0.001 may not. */
    *amount = given < own ? number / pow(10, own - given) : number * pow(10, given - own);
    return is_same_unit || (number == 0 && !*unit);
}

static double read_min_or_max(MuxBoardReader *reader, const MuxYaml *map, const char *key,
                              const MuxField *field, double fallback)
{
    const MuxYaml *node = mux_reader_get_scalar(reader, map, key);
    double amount;
    if (!node)
        return fallback;
    if (parse_amount(field, node->text, &amount))
        return amount;
    if (field->unit)
        mux_reader_fail(reader, node, "'%s' is not an amount in %s\nWrite it like 2.5 %s.",
                        node->text, field->unit, field->unit);
    else
        mux_reader_fail(reader, node, "'%s' is not a number\nWrite a number: %s has no unit.",
                        node->text, field->id);
    return fallback;
}

static void read_min_and_max(MuxBoardReader *reader, const MuxYaml *node, MuxLimit *limit)
{
    static const char *const keys[] = { "min", "max", NULL };
    const MuxField *field = limit->field;
    const bool are_keys_known =
        mux_reader_check_map_has_valid_keys(reader, node, keys, 0, "{min: 1 V, max: 2 V}");
    if (are_keys_known && !mux_yaml_get(node, "min") && !mux_yaml_get(node, "max"))
        mux_reader_fail(reader, node,
                        "the limit of '%s' is empty\n"
                        "Give it 'min', 'max' or both.",
                        node->key);
    limit->min = read_min_or_max(reader, node, "min", field, -INFINITY);
    limit->max = read_min_or_max(reader, node, "max", field, INFINITY);
    if (limit->min > limit->max)
        mux_reader_fail(reader, node,
                        "the min of %s is above its max, so no reading can pass\n"
                        "Check both numbers and their units.",
                        node->key);
}

static void read_limit(MuxBoardReader *reader, const MuxYaml *node)
{
    const char *id;
    MuxLimit limit = {
        .device = mux_reader_parse_device_prefix(reader, node, node->key, "DEVICE.FIELD", &id),
        .min = -INFINITY,
        .max = INFINITY,
    };
    if (!limit.device)
        return;
    const MuxChip *chip = limit.device->device->chip;
    GError *error = NULL;
    limit.field = mux_chip_find_status_field(chip, id, &error);
    if (!limit.field) {
        mux_reader_record_error(reader, node, &error);
        return;
    }
    if (!limit.field->placed) {
        mux_reader_fail(reader, node,
                        "the position of %s is not known, so it cannot be read\n"
                        "Find it with muxctl place, or delete this limit.",
                        limit.field->id);
    } else if (node->kind == MUX_YAML_SCALAR) {
        limit.value = mux_field_find_value(limit.field, node->text, &error);
        mux_reader_record_error(reader, node, &error);
    } else if (limit.field->is_range) {
        read_min_and_max(reader, node, &limit);
    } else {
        const MuxField *field = limit.field;
        mux_reader_fail(reader, node,
                        "%s has named values, so its limit must be one value and not a range\n"
                        "Write it like '%s: %s'.",
                        field->id, node->key,
                        (field->normal ? field->normal : mux_field_get_nth_value(field, 0))->id);
    }
    g_ptr_array_add(reader->board->limits, g_memdup2(&limit, sizeof limit));
}

void mux_reader_read_limits(MuxBoardReader *reader)
{
    const MuxYaml *map = mux_yaml_get(reader->root, "limits");
    if (!mux_reader_expect(reader, map, MUX_YAML_MAP) ||
        !mux_reader_check_count(reader, map, MUX_BOARD_MAX_ITEMS))
        return;
    for (size_t i = 0; i < map->n_items; i++)
        read_limit(reader, map->items[i]);
}

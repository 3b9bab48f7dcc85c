#include "chip/parameters.h"

#include "base/words.h"

#include <math.h>

#define ID_CHARACTERS G_CSET_a_2_z G_CSET_A_2_Z G_CSET_DIGITS "_"
/* The largest number that a description's expressions accept. */
#define MAX_MAGNITUDE 1e15

typedef struct {
    const char *sign;
    double factor;
} Prefix;

/* The unit prefixes, from the smallest up. If several spellings have the same factor, the last one
 * is used for printing. */
static const Prefix prefixes[] = {
    { .sign = "p", .factor = 1e-12 },     { .sign = "n", .factor = 1e-9 },
    { .sign = "u", .factor = 1e-6 },      { .sign = "\u03bc", .factor = 1e-6 },
    { .sign = "\u00b5", .factor = 1e-6 }, { .sign = "m", .factor = 1e-3 },
    { .sign = "", .factor = 1 },          { .sign = "K", .factor = 1e3 },
    { .sign = "k", .factor = 1e3 },       { .sign = "M", .factor = 1e6 },
    { .sign = "G", .factor = 1e9 },
};

const MuxParameter *mux_chip_find_parameter(const MuxChip *chip, const char *id, GError **error)
{
    g_return_val_if_fail(chip && id, NULL);
    g_autofree const char **ids = g_new0(const char *, chip->n_parameters + 1);
    for (size_t i = 0; i < chip->n_parameters; i++) {
        ids[i] = chip->parameters[i].id;
        if (g_ascii_strcasecmp(ids[i], id) == 0)
            return &chip->parameters[i];
    }
    g_autofree char *remedy = ids[0] ? mux_suggest_similar_words(id, ids)
                                     : g_strdup("The chip's description has no parameters.");
    mux_fail(error, MUX_ERROR_INPUT, "%s has no parameter \"%s\"\n%s", chip->id, id, remedy);
    return NULL;
}

bool mux_chip_has_given_parameters(const MuxChip *chip)
{
    g_return_val_if_fail(chip, false);
    for (size_t i = 0; i < chip->n_parameters; i++) {
        if (chip->parameters[i].is_given)
            return true;
    }
    return false;
}

/* Amounts */

/* Whether the unit is the ohm. It has several spellings: two Unicode signs, and the word. */
static bool is_ohm(const char *unit)
{
    g_autofree char *lower = g_ascii_strdown(unit, -1);
    return g_strv_contains((const char *const[]){ "\u03a9", "\u2126", "ohm", "ohms", "r", NULL },
                           lower);
}

static bool is_same_unit(const char *typed, const char *unit)
{
    return unit && (g_ascii_strcasecmp(typed, unit) == 0 || (is_ohm(typed) && is_ohm(unit)));
}

/* Whether a prefix such as m or k can be put before this unit. That is not so for "mV" or "%". */
static bool unit_allows_si_prefix(const char *unit)
{
    static const char *const units[] = { "V", "A", "W", "F", "H", "Hz", "s", NULL };
    return unit && (is_ohm(unit) || g_strv_contains(units, unit));
}

/* `suffix` is the text after a number, such as "mΩ". This returns the factor of its prefix, such as
 * 0.001. Returns 0 if the text is not a prefix, the unit, or both. */
static double get_si_prefix_factor(const char *suffix, const char *unit)
{
    if (!*suffix || is_same_unit(suffix, unit))
        return 1;
    if (unit && !unit_allows_si_prefix(unit))
        return 0;
    for (size_t i = 0; i < G_N_ELEMENTS(prefixes); i++) {
        if (!g_str_has_prefix(suffix, prefixes[i].sign))
            continue;
        const char *rest = suffix + strlen(prefixes[i].sign);
        rest += strspn(rest, " ");
        if (!*rest || is_same_unit(rest, unit))
            return prefixes[i].factor;
    }
    return 0;
}

char *mux_parameter_format_number(double value)
{
    char text[G_ASCII_DTOSTR_BUF_SIZE];
    return g_strdup(g_ascii_formatd(text, sizeof text, "%.12g", value == 0 ? 0 : value));
}

static char *describe_amount(double value, const char *unit)
{
    Prefix prefix = { .sign = "", .factor = 1 };
    if (unit_allows_si_prefix(unit)) {
        for (size_t i = 0; i < G_N_ELEMENTS(prefixes); i++) {
            if (fabs(value) >= prefixes[i].factor)
                prefix = prefixes[i];
        }
    }
    g_autofree char *number = mux_parameter_format_number(value / prefix.factor);
    return unit ? g_strconcat(number, " ", prefix.sign, unit, NULL) : g_steal_pointer(&number);
}

char *mux_parameter_describe(const MuxParameter *parameter)
{
    g_return_val_if_fail(parameter, NULL);
    return describe_amount(parameter->value, parameter->unit);
}

static bool check_limits(const MuxParameter *parameter, double value, GError **error)
{
    const double min = MAX(parameter->min, -MAX_MAGNITUDE);
    const double max = MIN(parameter->max, MAX_MAGNITUDE);
    if (value >= min && value <= max)
        return true;
    const bool is_low = value < min;
    g_autofree char *amount = describe_amount(value, parameter->unit);
    g_autofree char *limit = describe_amount(is_low ? min : max, parameter->unit);
    return mux_fail(error, MUX_ERROR_INPUT, "%s cannot be %s\nGive at %s %s.", parameter->id,
                    amount, is_low ? "least" : "most", limit);
}

bool mux_parameter_parse(const MuxParameter *parameter, const char *text, double *value,
                         GError **error)
{
    g_return_val_if_fail(parameter && text && value, false);
    g_autofree char *word = g_strstrip(g_strdup(text));
    char *end = NULL;
    const double number = g_ascii_strtod(word, &end);
    const double factor = get_si_prefix_factor(end + strspn(end, " "), parameter->unit);
    if (end == word || !isfinite(number) || factor == 0) {
        const char *unit = parameter->unit;
        g_autofree char *examples = unit_allows_si_prefix(unit)
                                        ? g_strdup_printf("0.1, 100m or 100 m%s", unit)
                                    : unit ? g_strdup_printf("0.1 or 0.1 %s", unit)
                                           : g_strdup("0.1");
        return mux_fail(error, MUX_ERROR_INPUT,
                        "\"%s\" is not a value for %s\nWrite a number, as in %s.", text,
                        parameter->id, examples);
    }
    /* Round the number to the digits that are saved in files. Then "0.1" and "100m" give exactly
     * the same value, and the catalog returns the same MuxChip for both. */
    g_autofree char *rounded = mux_parameter_format_number(number * factor);
    *value = g_ascii_strtod(rounded, NULL);
    return check_limits(parameter, *value, error);
}

/* The functions below handle tables of parameters, and texts such as "CHIP:ID=NUMBER" */

GHashTable *mux_parameters_new(void)
{
    return g_hash_table_new_full(g_str_hash, g_str_equal, g_free, g_free);
}

static GHashTable *list_parameters(const MuxChip *chip, bool with_local)
{
    GHashTable *table = mux_parameters_new();
    for (size_t i = 0; i < chip->n_parameters; i++) {
        const MuxParameter *parameter = &chip->parameters[i];
        if (parameter->is_given || (with_local && parameter->is_local))
            g_hash_table_insert(table, g_strdup(parameter->id),
                                mux_parameter_format_number(parameter->value));
    }
    return table;
}

GHashTable *mux_chip_list_given_parameters(const MuxChip *chip)
{
    g_return_val_if_fail(chip, NULL);
    return list_parameters(chip, false);
}

GHashTable *mux_chip_list_parameters_to_save(const MuxChip *chip)
{
    g_return_val_if_fail(chip, NULL);
    return list_parameters(chip, true);
}

static int compare_ids(const void *a, const void *b)
{
    return strcmp(a, b);
}

char *mux_format_chip_id_with_parameters(const char *name, GHashTable *parameters)
{
    g_return_val_if_fail(name, NULL);
    GString *reference = g_string_new(name);
    g_autoptr(GList) ids =
        parameters ? g_list_sort(g_hash_table_get_keys(parameters), compare_ids) : NULL;
    for (const GList *item = ids; item; item = item->next) {
        const char *id = item->data, *text = g_hash_table_lookup(parameters, id);
        g_string_append_printf(reference, ":%s=%s", id, text);
    }
    return g_string_free(reference, FALSE);
}

/* Whether the text after a colon is a parameter ("ID=VALUE"). Otherwise the colon is part of a
 * file's path. */
static bool is_parameter(const char *text)
{
    const size_t length = strspn(text, ID_CHARACTERS);
    g_autofree char *lower = g_ascii_strdown(text, -1);
    const bool is_path = strchr(text, '/') || strstr(lower, ".yaml") || strstr(lower, ".yml");
    return length > 0 && text[length] == '=' && !is_path;
}

char *mux_split_chip_id_and_parameters(const char *reference, GHashTable *parameters)
{
    g_return_val_if_fail(reference, NULL);
    char *name = g_strdup(reference);
    for (char *colon; (colon = strrchr(name, ':')) && is_parameter(colon + 1); *colon = '\0') {
        const char *equals = strchr(colon, '=');
        g_autofree char *id = g_ascii_strdown(colon + 1, equals - (colon + 1));
        /* If an id is given twice, the later value is used. */
        if (parameters && !g_hash_table_contains(parameters, id))
            g_hash_table_insert(parameters, g_steal_pointer(&id), g_strdup(equals + 1));
    }
    return name;
}

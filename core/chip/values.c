#include "chip/values.h"

#include "base/words.h"

#include <math.h>

/* A message lists at most this many choices. */
#define MOST_SUGGESTED 64
/* When a range has many values, a number that the user types is rounded to the nearest one. With
 * fewer values, it must match exactly. These two limits say what counts as many. The second applies
 * if the step is a multiple of ROUND_STEP, as in a volume control. */
#define FEWEST_FINE_VALUES 64
#define FEWEST_FINE_ROUND_VALUES 257
#define ROUND_STEP 0.25
/* The number of decimals with which a measured value is printed. A very small value gets more, so
 * that it has at least three significant digits. */
#define DECIMALS 6
#define TINY_DECIMALS 12
#define MOST_DECIMALS 15
#define SMALLEST_DIGITS 100

static GMutex made_lock;

typedef struct {
    MuxValue value;
    int64_t key;
} CachedValue;

static void free_cached_value(void *data)
{
    CachedValue *made = data;
    g_free(made->value.id);
    g_free(made->value.label);
    g_free(made);
}

static double get_amount(const MuxRange *range, uint32_t code)
{
    return range->from + range->step * (code - range->first);
}

static bool has_tiny_steps(const MuxRange *range)
{
    return fabs(range->step) < 1e-5;
}

int mux_values_count_decimals(const MuxField *field, double amount)
{
    int decimals = DECIMALS;
    for (size_t i = 0; i < field->values->n_ranges; i++)
        if (has_tiny_steps(&field->values->ranges[i]))
            decimals = TINY_DECIMALS;
    /* A reading that is divided by a setting can be very small, so add decimals until enough digits
     * are shown. */
    while (field->divisor && decimals < MOST_DECIMALS &&
           fabs(amount) * pow(10, decimals) < SMALLEST_DIGITS)
        decimals++;
    return decimals;
}

static char *format_amount(const MuxField *field, double amount)
{
    const int decimals = mux_values_count_decimals(field, amount);
    const bool rounds_to_zero = fabs(amount) * pow(10, decimals) < 0.5;
    char format[16], text[G_ASCII_DTOSTR_BUF_SIZE];
    g_snprintf(format, sizeof format, "%%.%df", decimals);
    g_ascii_formatd(text, sizeof text, format, rounds_to_zero ? 0 : amount);
    size_t length = strlen(text);
    while (text[length - 1] == '0')
        length--;
    return g_strndup(text, text[length - 1] == '.' ? length - 1 : length);
}

char *mux_values_normalize(const char *text)
{
    static const char *const signs[][2] = { { "°", "" }, { "μ", "u" }, { "ω", "ohm" } };
    g_autofree char *normal = mux_id_normalize(text);
    GString *id = g_string_new(normal);
    for (size_t i = 0; i < G_N_ELEMENTS(signs); i++) {
        if (g_str_is_ascii(id->str))
            break;
        g_string_replace(id, signs[i][0], signs[i][1], 0);
    }
    return g_string_free(id, FALSE);
}

static void set_numeric_value_label_and_id(const MuxField *field, MuxValue *value)
{
    const MuxValues *values = field->values;
    g_autofree char *number = values->hex_digits
                                  ? g_strdup_printf("0x%0*x", values->hex_digits, value->code)
                                  : format_amount(field, value->amount);
    if (field->unit && g_ascii_strcasecmp(field->unit, "db") == 0)
        value->label =
            g_strconcat(g_ascii_strtod(number, NULL) > 0 ? "+" : "", number, " dB", NULL);
    else
        value->label = g_strjoin(" ", number, field->unit, NULL);
    value->id = mux_values_normalize(value->label);
    value->is_number = true;
}

static void format_name_of_input_set(const MuxField *field, MuxValue *value)
{
    GString *id = g_string_new(value->code ? NULL : "none");
    GString *label = g_string_new(value->code ? NULL : "None");
    for (size_t i = 0; i < field->n_crosspoints; i++) {
        if (value->code >> i & 1) {
            const MuxInput *input = field->crosspoints[i].input;
            g_string_append_printf(label, "%s%s", id->len ? ", " : "", input->label);
            g_string_append_printf(id, "%s%s", id->len ? "," : "", input->id);
        }
    }
    value->id = g_string_free(id, FALSE);
    value->label = g_string_free(label, FALSE);
}

/* Returns the MuxValue for `key`. It creates the value the first time, and returns the same object
 * afterwards. */
static MuxValue *find_or_create_value(const MuxField *field, int64_t key, uint32_t code,
                                      double amount)
{
    G_GNUC_UNUSED g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&made_lock);
    MuxValues *values = field->values;
    if (!values->made)
        values->made = g_hash_table_new_full(g_int64_hash, g_int64_equal, NULL, free_cached_value);
    CachedValue *made = g_hash_table_lookup(values->made, &key);
    if (made)
        return &made->value;
    made = g_new(CachedValue, 1);
    *made = (CachedValue){ .value = { .code = code, .alarm = field->is_identity, .amount = amount },
                           .key = key };
    if (field->is_set)
        format_name_of_input_set(field, &made->value);
    else
        set_numeric_value_label_and_id(field, &made->value);
    g_hash_table_insert(values->made, &made->key, made);
    return &made->value;
}

static const MuxRange *find_range(const MuxValues *values, uint32_t code)
{
    for (size_t i = 0; i < values->n_ranges; i++)
        if (code >= values->ranges[i].first && code <= values->ranges[i].last)
            return &values->ranges[i];
    return NULL;
}

static int compare_code_with_span(const void *key, const void *item)
{
    const uint32_t code = *(const uint32_t *)key;
    const MuxSpan *span = item;
    return code < span->first ? -1 : code > span->last;
}

static const MuxValue *find_named_value(const MuxValues *values, uint32_t code)
{
    const MuxSpan *span = values->n_spans ? bsearch(&code, values->spans, values->n_spans,
                                                    sizeof *span, compare_code_with_span)
                                          : NULL;
    return span ? span->value : NULL;
}

/* Finds the raw code in `range` that stands for the number nearest to `amount`. Returns false if
 * that number is more than `tolerance` steps away. */
static bool find_code_nearest_to_number(const MuxRange *range, double amount, double tolerance,
                                        uint32_t *code)
{
    const double steps = (amount - range->from) / range->step;
    const double whole = round(steps);
    if (!(whole >= 0 && whole <= range->last - range->first) || fabs(steps - whole) > tolerance)
        return false;
    *code = range->first + (uint32_t)whole;
    return true;
}

static MuxValue *make_value_from_scaled_amount(const MuxField *field, double amount)
{
    /* Two numbers count as the same value if they print as the same text. */
    g_autofree char *text = format_amount(field, amount);
    const double printed = g_ascii_strtod(text, NULL);
    int64_t key;
    memcpy(&key, &printed, sizeof key);
    return find_or_create_value(field, key, 0, amount);
}

MuxValue *mux_values_make_for_code(const MuxField *field, uint32_t code)
{
    const MuxRange *range = find_range(field->values, code);
    if (!range)
        return NULL;
    const double amount = get_amount(range, code);
    if (field->divisor)
        return make_value_from_scaled_amount(field, amount);
    /* Two ranges may give the same physical number with different codes. Use the code from the
     * earlier range, so that each number has only one MuxValue. */
    for (const MuxRange *earlier = field->values->ranges; earlier < range; earlier++)
        if (find_code_nearest_to_number(earlier, amount, 1e-6, &code))
            break;
    return find_or_create_value(field, code, code, amount);
}

bool mux_values_get_amount(const MuxField *field, uint32_t code, double *amount)
{
    const MuxValue *named = find_named_value(field->values, code);
    const MuxRange *range = find_range(field->values, code);
    if (named && named->is_number)
        *amount = named->amount;
    else if (!named && range)
        *amount = get_amount(range, code);
    return named ? named->is_number : range != NULL;
}

const MuxValue *mux_values_apply_divisor(const MuxField *field, uint32_t code, uint32_t divisor)
{
    const MuxRange *range = find_range(field->values, code);
    if (!range)
        return find_named_value(field->values, code);
    return make_value_from_scaled_amount(field, divisor ? get_amount(range, code) / divisor : 0);
}

uint32_t mux_values_find_raw_code_for_scaled_value(const MuxField *field, const MuxValue *value,
                                                   uint32_t divisor)
{
    const double amount = value->amount * divisor;
    uint32_t nearest = value->code;
    double distance = INFINITY;
    if (!value->is_number)
        return nearest;
    for (size_t i = 0; i < field->values->n_ranges; i++) {
        const MuxRange *range = &field->values->ranges[i];
        const double steps = round((amount - range->from) / range->step);
        const uint32_t code = range->first + (uint32_t)CLAMP(steps, 0, range->last - range->first);
        if (fabs(get_amount(range, code) - amount) < distance) {
            distance = fabs(get_amount(range, code) - amount);
            nearest = code;
        }
    }
    return nearest;
}

const MuxValue *mux_field_decode(const MuxField *field, uint32_t code)
{
    g_return_val_if_fail(field, NULL);
    if (field->is_set)
        return code & ~mux_mask_of_low_bits((unsigned)field->n_crosspoints)
                   ? NULL
                   : find_or_create_value(field, code, code, 0);
    const MuxValue *named = find_named_value(field->values, code);
    return named ? named : mux_values_make_for_code(field, code);
}

bool mux_values_code_means_value(const MuxField *field, uint32_t code, const MuxValue *value)
{
    const MuxValue *named = find_named_value(field->values, code);
    const MuxRange *range = named ? NULL : find_range(field->values, code);
    if (!range)
        return named == value;
    return value && value->is_number &&
           fabs(get_amount(range, code) - value->amount) < 1e-6 * fabs(range->step);
}

const MuxValue *mux_field_get_nth_value(const MuxField *field, size_t n)
{
    g_return_val_if_fail(field && n < field->n_values, NULL);
    if (field->is_set)
        return mux_field_decode(field, n ? UINT32_C(1) << (n - 1) : 0);
    const MuxRun *run = field->values->runs;
    for (; n >= run->count; run++)
        n -= run->count;
    if (!run->range)
        return run->value;
    return mux_values_make_for_code(
        field, (uint32_t)(run->range->step > 0 ? run->lowest + n : run->lowest - n));
}

size_t mux_field_get_index_of_value(const MuxField *field, const MuxValue *value)
{
    g_return_val_if_fail(field && value, 0);
    if (field->is_set)
        return value->code & (value->code - 1) ? 0 : (size_t)(g_bit_nth_lsf(value->code, -1) + 1);
    size_t position = 0;
    for (size_t i = 0; i < field->values->n_runs; i++) {
        const MuxRun *run = &field->values->runs[i];
        uint32_t code;
        if (run->value == value)
            return position;
        if (run->range && value->is_number &&
            find_code_nearest_to_number(run->range, value->amount, 1e-6, &code)) {
            const uint32_t offset = run->range->step > 0 ? code - run->lowest : run->lowest - code;
            if (offset < run->count)
                return position + offset;
        }
        position += run->count;
    }
    return 0;
}

/* Parses a value's id that consists of a number and the field's unit, such as "6db". */
static bool parse_amount(const MuxField *field, const char *id, double *amount)
{
    g_autofree char *unit = mux_values_normalize(field->unit ? field->unit : "");
    if (!g_str_has_suffix(id, unit))
        return false;
    g_autofree char *number = g_strndup(id, strlen(id) - strlen(unit));
    uint32_t whole;
    if (!*unit && mux_parse_number(number, UINT32_MAX, &whole, NULL)) {
        *amount = whole;
        return true;
    }
    char *end;
    *amount = g_ascii_strtod(number, &end);
    const bool is_decimal = end != number && !*end && !number[strspn(number, "-." G_CSET_DIGITS)];
    return is_decimal && fabs(*amount) < 1e12;
}

MuxValue *mux_values_find_in_ranges(const MuxField *field, const char *id)
{
    double amount;
    uint32_t code;
    if (!field->values->n_ranges || !parse_amount(field, id, &amount))
        return NULL;
    if (field->divisor)
        return make_value_from_scaled_amount(field, amount);
    for (size_t i = 0; i < field->values->n_ranges; i++) {
        const MuxRange *range = &field->values->ranges[i];
        /* The tolerance allows for the rounding of the number in an id. */
        const double rounding = has_tiny_steps(range) ? 6e-13 : 6e-7;
        if (find_code_nearest_to_number(range, amount, rounding / fabs(range->step), &code))
            return mux_values_make_for_code(field, code);
    }
    return NULL;
}

/* Whether the range has so many values that a user cannot be expected to type one exactly. A plain
 * count, with no unit and a step of 1, never counts as such a range. */
static bool has_too_many_steps_to_list(const MuxField *field, const MuxRange *range)
{
    const uint64_t count = (uint64_t)range->last - range->first + 1;
    const bool is_count = !field->unit && fabs(range->step) == 1;
    const bool has_round_step = fmod(range->step, ROUND_STEP) == 0;
    return !is_count && count >= (has_round_step ? FEWEST_FINE_ROUND_VALUES : FEWEST_FINE_VALUES);
}

const MuxValue *mux_values_find_nearest(const MuxField *field, const char *text)
{
    g_autofree char *id = mux_values_normalize(text);
    double amount;
    if (!parse_amount(field, id, &amount))
        return NULL;
    const MuxValue *nearest = NULL;
    for (size_t i = 0; i < field->values->n_ranges; i++) {
        const MuxRange *range = &field->values->ranges[i];
        uint32_t code;
        if (!has_too_many_steps_to_list(field, range) ||
            !find_code_nearest_to_number(range, amount, 0.5, &code))
            continue;
        const MuxValue *value = mux_field_decode(field, code);
        const bool is_nearer =
            !nearest || fabs(value->amount - amount) < fabs(nearest->amount - amount);
        if (value->is_number && is_nearer)
            nearest = value;
    }
    return nearest;
}

static const MuxValue *find_by_id(const MuxField *field, const char *id)
{
    for (size_t i = 0; i < field->values->n_named; i++)
        if (g_str_equal(field->values->named[i]->id, id))
            return field->values->named[i];
    return mux_values_find_in_ranges(field, id);
}

static bool normalized_text_equals(const char *label, const char *id)
{
    g_autofree char *normal = mux_values_normalize(label);
    return g_str_equal(normal, id);
}

/* Returns the value with this label. Returns NULL if no value or several values have it. */
static const MuxValue *find_by_label(const MuxField *field, const char *id)
{
    const MuxValue *found = NULL;
    for (size_t i = 0; i < field->values->n_named; i++) {
        if (!normalized_text_equals(field->values->named[i]->label, id))
            continue;
        if (found)
            return NULL;
        found = field->values->named[i];
    }
    return found;
}

static const MuxValue *find_by_other_name(const MuxField *field, const char *id)
{
    static const char *const on[] = { "true", "yes", "1", NULL };
    static const char *const off[] = { "false", "no", "0", NULL };
    if (field->n_values == 2 && find_by_id(field, "on") && find_by_id(field, "off")) {
        if (g_strv_contains(on, id))
            return find_by_id(field, "on");
        if (g_strv_contains(off, id))
            return find_by_id(field, "off");
    }

    /* Refuse a raw code in place of a value. Otherwise "volume=6" could mean either 6 dB or the
     * code 6. */
    uint32_t number;
    const MuxValue *value = NULL;
    if (mux_parse_number(id, UINT32_MAX, &number, NULL)) {
        g_autofree char *decimal = g_strdup_printf("%u", number);
        value = find_by_id(field, decimal);
    }
    return value ? value : find_by_label(field, id);
}

static char *suggest_value(const MuxField *field, const char *id)
{
    if (field->n_values > MOST_SUGGESTED && field->values->n_ranges) {
        const MuxRun *run = field->values->runs;
        size_t first = 0;
        for (; !run->range; run++)
            first++;
        const double amount = fmin(fmax(g_ascii_strtod(id, NULL), -1e12), 1e12);
        const MuxValue typed = { .is_number = true, .amount = amount };
        const MuxValue *near =
            mux_field_decode(field, mux_values_find_raw_code_for_scaled_value(field, &typed, 1));
        g_autoptr(GString) names = g_string_new(NULL);
        for (size_t i = 0; i < MIN(first, MOST_SUGGESTED); i++)
            g_string_append_printf(names, "%s, or ", mux_field_get_nth_value(field, i)->id);
        return g_strdup_printf("Give %sa value from %s to %s, such as %s.", names->str,
                               mux_field_get_nth_value(field, first)->id,
                               mux_field_get_nth_value(field, field->n_values - 1)->id, near->id);
    }
    g_autofree const char **ids = g_new0(const char *, field->n_values + 1);
    for (size_t i = 0; i < field->n_values; i++)
        ids[i] = mux_field_get_nth_value(field, i)->id;
    return mux_suggest_similar_words(id, ids);
}

static void fail_invalid_value(const MuxField *field, const char *text, GError **error)
{
    if (!error)
        return;
    g_autofree char *id = mux_values_normalize(text);
    g_autofree char *remedy = suggest_value(field, id);
    uint32_t code;
    if (!field->is_status && !field->is_set &&
        mux_parse_number(id, mux_mask_of_low_bits(field->width), &code, NULL) &&
        mux_values_code_means_value(field, code, NULL))
        mux_fail(error, MUX_ERROR_INPUT, "code %u of %s is prohibited: %s\n%s", code, field->id,
                 field->prohibited_why, remedy);
    else
        mux_fail(error, MUX_ERROR_INPUT, "%s has no value \"%s\"\n%s", field->id, text, remedy);
}

/* Returns the route's mask bit for the input that `text` names, or 0 if there is no such input. */
static uint32_t find_bit_of_input(const MuxField *field, const char *text)
{
    g_autofree char *id = mux_values_normalize(text);
    uint32_t by_label = 0;
    for (size_t i = 0; i < field->n_crosspoints; i++) {
        if (g_str_equal(field->crosspoints[i].input->id, id))
            return UINT32_C(1) << i;
        if (normalized_text_equals(field->crosspoints[i].input->label, id))
            by_label |= UINT32_C(1) << i;
    }
    return by_label & (by_label - 1) ? 0 : by_label;
}

static const MuxValue *find_value_for_list_of_inputs(const MuxField *field, const char *text,
                                                     GError **error)
{
    uint32_t code = find_bit_of_input(field, text);
    if (code || normalized_text_equals(text, "none"))
        return mux_field_decode(field, code);
    g_auto(GStrv) names = g_strsplit(*text ? text : " ", ",", -1);
    for (size_t i = 0; names[i]; i++) {
        const uint32_t bit = find_bit_of_input(field, names[i]);
        if (!bit) {
            fail_invalid_value(field, g_strstrip(names[i]), error);
            return NULL;
        }
        code |= bit;
    }
    return mux_field_decode(field, code);
}

const MuxValue *mux_field_find_value(const MuxField *field, const char *text, GError **error)
{
    g_return_val_if_fail(field && text, NULL);
    if (field->is_set)
        return find_value_for_list_of_inputs(field, text, error);
    g_autofree char *id = mux_values_normalize(text);
    const MuxValue *value = find_by_id(field, id);
    if (!value)
        value = find_by_other_name(field, id);
    if (!value)
        fail_invalid_value(field, text, error);
    return value;
}

size_t mux_setting_split_per_crosspoint(MuxSetting setting, MuxValuePart parts[MUX_MAX_WIDTH])
{
    const MuxField *field = setting.field;
    if (!field->is_set) {
        parts[0] = (MuxValuePart){ .field = field, .value = setting.value };
        return 1;
    }
    size_t count = 0;
    for (size_t i = 0; i < field->n_crosspoints; i++) {
        const MuxCrosspoint *crosspoint = &field->crosspoints[i];
        const bool named = setting.value->code >> i & 1;
        if (named && setting.op != MUX_REMOVE)
            parts[count++] = (MuxValuePart){ .field = crosspoint->bits,
                                             .value = crosspoint->on,
                                             .unless = crosspoint->off };
        else if (named || setting.op == MUX_SET)
            parts[count++] = (MuxValuePart){ .field = crosspoint->bits, .value = crosspoint->off };
    }
    return count;
}

void mux_field_mark_its_registers(const MuxField *field, bool *flags)
{
    for (size_t i = 0; i < field->n_indexes; i++)
        flags[field->indexes[i]] = true;
}

bool mux_field_has_marked_register(const MuxField *field, const bool *flags)
{
    for (size_t i = 0; i < field->n_indexes; i++)
        if (flags[field->indexes[i]])
            return true;
    return false;
}

void mux_setting_mark_its_registers(MuxSetting setting, bool *flags)
{
    MuxValuePart parts[MUX_MAX_WIDTH];
    for (size_t n = mux_setting_split_per_crosspoint(setting, parts); n--;)
        mux_field_mark_its_registers(parts[n].field, flags);
}

uint32_t mux_field_put_code(const MuxField *field, size_t index, uint32_t value, uint32_t code)
{
    if (!field->placed)
        return value;
    for (size_t i = 0; i < field->width; i++) {
        const MuxBit at = field->bits[i];
        if (at.index == index)
            value = (value & ~(1U << at.bit)) | (code >> (field->width - 1 - i) & 1U) << at.bit;
    }
    return value;
}

uint32_t mux_field_get_mask(const MuxField *field, size_t index)
{
    g_return_val_if_fail(field, 0);
    uint32_t mask = mux_field_put_code(field, index, 0, UINT32_MAX);
    if (!field->is_set)
        return mask;
    for (size_t i = 0; i < field->n_crosspoints; i++)
        mask |= mux_field_put_code(field->crosspoints[i].bits, index, 0, UINT32_MAX);
    return mask;
}

bool mux_field_has_codes_without_value(const MuxField *field)
{
    g_return_val_if_fail(field, false);
    return field->values->has_gaps;
}

MuxCertainty mux_field_get_certainty(const MuxField *field, const MuxValue *value)
{
    g_return_val_if_fail(field, MUX_CERTAINTY_UNKNOWN);
    return field->certainty == MUX_CERTAINTY_DOCUMENTED && value && value->input
               ? value->input->certainty
               : field->certainty;
}

/* The shipped descriptions against the datasheets' tables: every code of every field. */
#include "chip-facts.h"
#include "chip/catalog.h"
#include "chip/plan.h"
#include "chip/rules.h"
#include "suite.h"

#define MAX_CODES 64
#define N_NUMBERS 256
#define UNWRITTEN (-1)
#define NO_MEANING "-"

/* What fits the window's column headings, row headings and settings. */
#define LONGEST_INPUT 12
#define LONGEST_ROW 18
#define LONGEST_SETTING 22

/* A byte, or UNWRITTEN, by register number. */
typedef struct {
    int bytes[N_NUMBERS];
} Image;

typedef struct {
    char names[MAX_CODES][16];
    unsigned n_codes;
    int power_on; /* or -1 */
} Table;

static Table read_table(const FieldFacts *facts)
{
    Table table = { .n_codes = 2U << (facts->high - facts->low), .power_on = -1 };
    for (size_t i = 0; i < MAX_CODES; i++)
        g_strlcpy(table.names[i], NO_MEANING, sizeof table.names[i]);
    g_auto(GStrv) words = g_strsplit(facts->values, " ", 0);
    for (size_t i = 0, code = 0; words[i]; i++, code++) {
        char *name = words[i], *equals = strchr(name, '='), *star = strchr(name, '*');
        if (equals) {
            code = g_ascii_strtoull(name, NULL, 10);
            name = equals + 1;
        }
        if (star) {
            *star = '\0';
            table.power_on = (int)code;
        }
        g_strlcpy(table.names[code], name, sizeof table.names[code]);
    }
    return table;
}

/* Of several codes that mean the same: the power-on code if it is among them, else the lowest. */
static unsigned written_code(const Table *table, const char *name)
{
    if (table->power_on >= 0 && g_str_equal(table->names[table->power_on], name))
        return (unsigned)table->power_on;
    unsigned code = 0;
    while (!g_str_equal(table->names[code], name))
        code++;
    return code;
}

static uint8_t with_code(int byte, const FieldFacts *facts, unsigned code)
{
    const unsigned mask = (2U << facts->high) - (1U << facts->low);
    return (uint8_t)(((unsigned)byte & ~mask) | code << facts->low);
}

static Image blank_image(void)
{
    Image image;
    for (size_t i = 0; i < N_NUMBERS; i++)
        image.bytes[i] = UNWRITTEN;
    return image;
}

static Image power_on_image(const ChipFacts *facts, bool with_optional)
{
    Image image = blank_image();
    g_auto(GStrv) words = g_strsplit(facts->power_on, " ", 0);
    for (size_t i = 0; words[i]; i++) {
        const uint64_t number = g_ascii_strtoull(words[i], NULL, 16);
        if (with_optional || !facts->last_optional || number > facts->last_optional)
            image.bytes[number] = (int)g_ascii_strtoull(words[i] + 2, NULL, 16);
    }
    return image;
}

static void assert_image(const char *what, const Image *actual, const Image *expected)
{
    g_autoptr(GString) is = g_string_new(what);
    g_autoptr(GString) should = g_string_new(what);
    for (size_t i = 0; i < N_NUMBERS; i++) {
        if (actual->bytes[i] != UNWRITTEN)
            g_string_append_printf(is, " %zx=%02x", i, (unsigned)actual->bytes[i]);
        if (expected->bytes[i] != UNWRITTEN)
            g_string_append_printf(should, " %zx=%02x", i, (unsigned)expected->bytes[i]);
    }
    ASSERT_TEXT(is->str, should->str);
}

/* What a chip of which nothing is known is sent for `text`, with the rest at power-on. */
static Image encode(const ChipFacts *facts, const MuxChip *chip, const char *text)
{
    Image image = blank_image();
    g_autoptr(MuxState) known = mux_state_new(chip, MUX_SOURCE_UNKNOWN);
    g_autoptr(MuxPatch) patch = mux_patch_new_power_on(chip);
    if (!mux_patch_parse(patch, text, NULL))
        return image;
    g_autoptr(GPtrArray) plan = mux_plan_build(known, chip->addresses[0], patch, 0, NULL);
    for (size_t i = 0; plan && i < plan->len; i++) {
        const MuxMessage *message = ((const MuxTxn *)plan->pdata[i])->messages;
        const bool numbered = facts->write_mode != WRITE_BLOCK;
        size_t number = numbered ? message->data[0] : 0;
        for (size_t j = numbered; j < message->length; j++)
            image.bytes[number++] = message->data[j];
    }
    return image;
}

static const char *name_of(const MuxValue *value)
{
    return value ? value->id : NO_MEANING;
}

/* The other bits, all clear or all set, must make no difference. */
static void check_decoding(const MuxChip *chip, const MuxField *field, const FieldFacts *facts)
{
    const Table table = read_table(facts);
    const int index = !field->placed     ? NOWHERE
                      : field->is_status ? chip->status_registers[facts->where]
                                         : mux_chip_find_register(chip, 0, (unsigned)facts->where);
    for (unsigned code = 0; code < table.n_codes; code++) {
        for (int others = 0; others <= 0xff; others += 0xff) {
            g_autoptr(MuxState) state = mux_state_new(chip, MUX_SOURCE_READ);
            for (size_t i = 0; i < chip->n_registers; i++)
                mux_state_set_register(state, i,
                                       (int)i == index ? with_code(others, facts, code) : others,
                                       MUX_SOURCE_READ);
            const MuxValue *value =
                field->placed ? mux_state_get_value(state, field) : mux_field_decode(field, code);
            g_autofree char *is = g_strdup_printf("%s %u %s", field->id, code, name_of(value));
            g_autofree char *should =
                g_strdup_printf("%s %u %s", facts->id, code, table.names[code]);
            ASSERT_TEXT(is, should);
        }
    }
}

static void every_value_encodes(void)
{
    g_autoptr(MuxCatalog) catalog = mux_catalog_load();
    for (const ChipFacts *facts = chip_facts; facts->id; facts++) {
        const MuxChip *chip = mux_catalog_find(catalog, facts->id, NULL);
        for (const FieldFacts *field = facts->fields; field->id; field++) {
            const Table table = read_table(field);
            for (unsigned code = 0; code < table.n_codes; code++) {
                const char *name = table.names[code];
                if (g_str_equal(name, NO_MEANING))
                    continue;
                Image expected = power_on_image(facts, field->where <= (int)facts->last_optional);
                expected.bytes[field->where] =
                    with_code(expected.bytes[field->where], field, written_code(&table, name));
                g_autofree char *text = g_strdup_printf("%s=%s", field->id, name);
                const Image actual = encode(facts, chip, text);
                assert_image(text, &actual, &expected);
            }
        }
    }
}

static size_t check_fields(const MuxChip *chip, const FieldFacts *list, bool status)
{
    size_t count = 0;
    for (const FieldFacts *facts = list; facts->id; facts++, count++) {
        const MuxField *field = status ? mux_chip_find_status_field(chip, facts->id, NULL)
                                       : mux_chip_find_field(chip, facts->id, NULL);
        ASSERT_TEXT(field ? field->id : NULL, facts->id);
        if (!field)
            continue;
        CU_ASSERT_EQUAL_FATAL(field->width, facts->high - facts->low + 1);
        CU_ASSERT_EQUAL_FATAL(field->placed, facts->where != NOWHERE);
        ASSERT_TEXT(mux_certainty_name(field->certainty), mux_certainty_name(facts->certainty));
        check_decoding(chip, field, facts);
        if (status)
            continue;
        const Table table = read_table(facts);
        g_autoptr(MuxState) state = mux_state_new(chip, MUX_SOURCE_POWER_ON);
        CU_ASSERT_EQUAL(field->power_on_unknown, table.power_on < 0);
        CU_ASSERT_EQUAL(mux_state_get_code(state, field), (unsigned)MAX(table.power_on, 0));
    }
    return count;
}

static void every_code_decodes(void)
{
    g_autoptr(MuxCatalog) catalog = mux_catalog_load();
    for (const ChipFacts *facts = chip_facts; facts->id; facts++) {
        const MuxChip *chip = mux_catalog_find(catalog, facts->id, NULL);
        CU_ASSERT_EQUAL(check_fields(chip, facts->fields, false) + facts->has_sv16, chip->n_fields);
        CU_ASSERT_EQUAL(check_fields(chip, facts->status, true), chip->n_status_fields);
    }
}

static void sv16_spans_two_groups(void)
{
    static const struct {
        const char *name;
        uint8_t group2, group3;
    } cases[] = { { "through", 0x52, 0x62 },
                  { "clamp", 0xd2, 0x62 },
                  { "bias", 0x52, 0xe2 },
                  { NO_MEANING, 0xd2, 0xe2 } };
    g_autoptr(MuxCatalog) catalog = mux_catalog_load();
    for (const ChipFacts *facts = chip_facts; facts->id; facts++) {
        const MuxChip *chip = mux_catalog_find(catalog, facts->id, NULL);
        for (size_t i = 0; facts->has_sv16 && i < G_N_ELEMENTS(cases); i++) {
            const MuxField *field = mux_chip_find_field(chip, "sv16", NULL);
            g_autoptr(MuxState) state = mux_state_new(chip, MUX_SOURCE_SENT);
            mux_state_set_register(state, 1, cases[i].group2, MUX_SOURCE_SENT);
            mux_state_set_register(state, 2, cases[i].group3, MUX_SOURCE_SENT);
            ASSERT_TEXT(name_of(mux_state_get_value(state, field)), cases[i].name);
            CU_ASSERT_EQUAL(field->certainty, facts->last_optional ? MUX_CERTAINTY_INFERRED
                                                                   : MUX_CERTAINTY_DOCUMENTED);
            Image expected = power_on_image(facts, true);
            expected.bytes[2] = cases[i].group2;
            expected.bytes[3] = cases[i].group3;
            if (g_str_equal(cases[i].name, NO_MEANING))
                expected = blank_image();
            g_autofree char *text = g_strconcat("sv16=", cases[i].name, NULL);
            const Image actual = encode(facts, chip, text);
            assert_image(text, &actual, &expected);
        }
    }
}

static int compare_texts(const void *a, const void *b)
{
    return strcmp(*(const char *const *)a, *(const char *const *)b);
}

static void assert_sorted(GPtrArray *words, const char *expected)
{
    g_ptr_array_sort(words, compare_texts);
    g_ptr_array_add(words, NULL);
    g_autofree char *text = g_strjoinv(" ", (char **)words->pdata);
    ASSERT_TEXT(text, expected);
}

static void protocols_routes_and_blockers(void)
{
    g_autoptr(MuxCatalog) catalog = mux_catalog_load();
    for (const ChipFacts *facts = chip_facts; facts->id; facts++) {
        const MuxChip *chip = mux_catalog_find(catalog, facts->id, NULL);
        CU_ASSERT_EQUAL_FATAL(chip->n_addresses, strlen(facts->addresses));
        CU_ASSERT_EQUAL(memcmp(chip->addresses, facts->addresses, chip->n_addresses), 0);
        CU_ASSERT_EQUAL(chip->max_hz, facts->max_hz);
        static const char *const framings[] = { "block", "register", "burst" };
        ASSERT_TEXT(mux_chip_get_write_format_name(chip), framings[facts->write_mode]);
        CU_ASSERT_EQUAL(chip->readable, facts->readable);
        CU_ASSERT_EQUAL(chip->n_status_bytes, facts->n_status_bytes);
        CU_ASSERT_EQUAL(chip->n_status_registers, facts->n_status_bytes);

        g_autoptr(GPtrArray) routes = g_ptr_array_new();
        g_autoptr(GPtrArray) blockers = g_ptr_array_new_with_free_func(g_free);
        for (const MuxField *field = chip->fields; field < chip->fields + chip->n_fields; field++) {
            if (field->block)
                g_ptr_array_add(routes, field->id);
            for (size_t i = 0; i < field->n_blockers; i++) {
                const MuxBlocker *by = &field->blockers[i];
                g_ptr_array_add(blockers,
                                g_strdup_printf("%s:%s=%s>%s", field->id, by->when.field->id,
                                                by->when.value->id, by->fix.value->id));
            }
        }
        assert_sorted(routes, facts->routes);
        assert_sorted(blockers, facts->blockers);
    }
}

static const MuxValue *find(const MuxChip *chip, const char *text)
{
    MuxSetting setting = { 0 };
    CU_ASSERT_FATAL(mux_chip_parse_setting(chip, text, &setting, NULL));
    return setting.value;
}

static void chains_alarms_and_quiet_changes(void)
{
    g_autoptr(MuxCatalog) catalog = mux_catalog_load();
    const MuxChip *lv = mux_catalog_find(catalog, "lv71081e", NULL);
    ASSERT_TEXT(find(lv, "sa4=sa3")->input->from->id, "sa3");
    ASSERT_TEXT(find(lv, "sv7=y")->input->from->id, "sv5_6");
    ASSERT_TEXT(find(lv, "sv7=cv")->input->from->id, "sv4");
    ASSERT_TEXT(find(lv, "sv4=sv3")->input->from->id, "sv3");
    ASSERT_TEXT(find(lv, "sa2=tuner")->input->from->id, "sv18");
    ASSERT_TEXT(mux_chip_find_field(lv, "rgb", NULL)->blockers[0].forces->id, "av2");

    const MuxChip *mm = mux_catalog_find(catalog, "mm1630", NULL);
    CU_ASSERT_EQUAL(find(mm, "out1=v8_grs")->input->certainty, MUX_CERTAINTY_INFERRED);

    const MuxChip *max = mux_catalog_find(catalog, "max4397", NULL);
    CU_ASSERT(max->rules->sources_first);
    CU_ASSERT_EQUAL(max->registers[max->status_registers[0]].number, 0x0e);
    CU_ASSERT_EQUAL_FATAL(max->rules->n_quiet_changes, 1);
    ASSERT_TEXT(max->rules->quiet_changes->field->id, "tv_audio");
    CU_ASSERT_PTR_EQUAL(max->rules->quiet_changes->through.value, find(max, "tv_mute=on"));
    CU_ASSERT_EQUAL(max->rules->quiet_changes->wait_us, 25000);
    for (const MuxField *field = max->status_fields;
         field < max->status_fields + max->n_status_fields; field++) {
        const bool is_pin = g_str_has_suffix(field->id, "_function_in");
        CU_ASSERT_EQUAL(mux_field_decode(field, 0)->alarm, !is_pin);
        CU_ASSERT_FALSE(mux_field_decode(field, 1)->alarm);
        ASSERT_TEXT(name_of(field->valid.value), is_pin ? "hiz" : NO_MEANING);
    }
}

static void assert_fits(const char *label, long longest)
{
    g_autofree char *shown = g_utf8_substring(label, 0, MIN(g_utf8_strlen(label, -1), longest));
    ASSERT_TEXT(shown, label);
}

static void check_texts(const MuxField *fields, size_t n)
{
    for (const MuxField *field = fields; n > 0; field++, n--) {
        assert_fits(field->label, field->block ? LONGEST_ROW : LONGEST_SETTING);
        for (size_t i = 0; field->block && i < field->n_values; i++)
            assert_fits(mux_field_get_nth_value(field, i)->label, LONGEST_INPUT);
        CU_ASSERT_PTR_NOT_NULL(field->help);
        CU_ASSERT(field->doubt || field->certainty != MUX_CERTAINTY_INFERRED);
    }
}

static void labels_fit_and_guesses_are_explained(void)
{
    g_autoptr(MuxCatalog) catalog = mux_catalog_load();
    for (const ChipFacts *facts = chip_facts; facts->id; facts++) {
        const MuxChip *chip = mux_catalog_find(catalog, facts->id, NULL);
        check_texts(chip->fields, chip->n_fields);
        check_texts(chip->status_fields, chip->n_status_fields);
    }
}

const CU_TestInfo tests[] = {
    { "labels fit and guesses are explained", labels_fit_and_guesses_are_explained },
    { "every value encodes", every_value_encodes },
    { "every code decodes", every_code_decodes },
    { "sv16 spans two groups", sv16_spans_two_groups },
    { "protocols, routes and blockers", protocols_routes_and_blockers },
    { "chains, alarms and quiet changes", chains_alarms_and_quiet_changes },
    CU_TEST_INFO_NULL,
};

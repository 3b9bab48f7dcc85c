/* Settings as a user gives them: labels, the nearest value, and a field that is given twice. */
#include "board/device.h"
#include "chip/settings.h"
#include "fake/shorthand.h"
#include "plan-text.h"
#include "suite.h"

static const MuxChip *get_chip(void)
{
    return chip_described(
        HEAD "write: register\n"
             "matrix: {main: {inputs: {a: {}, b: {}, c: {}, d: {}}}}\n"
             "fields:\n"
             "  out: {register: 0, bits: 1:0, route: main, values: [a, b, c, d]}\n"
             "  mix: {route: main, any_of: {a: {register: 1, bits: 0}, b: {register: 1, bits: 1},\n"
             "        c: {register: 1, bits: 2}}}\n"
             "  supply: {register: 2, bits: 7:0, range: {from: 0, step: $(20 / 255), unit: V}}\n"
             "  volume: {register: 3, bits: 7:0, range: {from: 0, step: -1, unit: dB}}\n"
             "  count: {parts: [{register: 4, bits: 7:0}, {register: 5, bits: 7:0}]}\n");
}

/* Both arguments have "|" between their items. Gives the patch and its notes, or the error. */
static const char *parse(const char *label_list, const char *setting_list)
{
    g_autoptr(GHashTable) labels = mux_labels_new();
    g_auto(GStrv) pairs = g_strsplit_set(label_list, "|=", -1);
    for (size_t i = 0; pairs[i]; i += 2)
        g_hash_table_insert(labels, g_strdup(pairs[i]), g_strdup(pairs[i + 1]));
    g_auto(GStrv) texts = g_strsplit(setting_list, "|", -1);
    g_autoptr(GPtrArray) notes = g_ptr_array_new_with_free_func(g_free);
    g_autoptr(GError) error = NULL;
    g_autoptr(MuxPatch) patch =
        mux_settings_parse(get_chip(), labels, (const char *const *)texts, notes, &error);
    if (!patch)
        return g_intern_string(error->message);
    g_autoptr(GString) text = g_string_new(NULL);
    mux_patch_print(patch, text);
    for (size_t i = 0; i < notes->len; i++)
        g_string_append_printf(text, " # %s", (const char *)notes->pdata[i]);
    return g_intern_string(text->str);
}

static void a_field_has_one_value(void)
{
    ASSERT_TEXT(parse("", "out=a|out=A"), "out=a");
    ASSERT_HAS(parse("", "out=a|out=b"), "out is given as both a and b");
    ASSERT_HAS(parse("out=TV", "out=a|tv=b"), "out is given as both a and b");
    ASSERT_TEXT(parse("", "mix=a|mix+=b"), "mix=a,b");
}

static void labels_name_inputs_and_routes(void)
{
    const char *labels = "a=DVD player|b=Tuner, left|c=Game|out=Big TV|mix=Mixer";
    ASSERT_TEXT(parse(labels, "big tv=dvd player"), "out=a");
    ASSERT_TEXT(parse(labels, "Mixer=Game, DVD player"), "mix=a,c");
    ASSERT_TEXT(parse(labels, "mix=b,Game"), "mix=b,c");
    ASSERT_TEXT(parse(labels, "Mixer += Tuner, left"), "mix+=b");
    ASSERT_HAS(parse(labels, "mix=Game,Radio"), "mix has no value \"Radio\"");
    ASSERT_HAS(parse(labels, "Game=a"), "has no field \"Game\"");
}

static void an_id_wins_over_a_label(void)
{
    ASSERT_TEXT(parse("a=b|mix=out", "out=b"), "out=b");
    ASSERT_TEXT(parse("a=b|c=Game", "mix=b,Game"), "mix=b,c");
}

static void an_ambiguous_label_is_refused(void)
{
    ASSERT_HAS(parse("a=Cam|b=cam", "out=Cam"), "ambiguous: both a and b have that label");
    ASSERT_HAS(parse("a=Cam|b=cam", "mix=c,Cam"), "ambiguous: both a and b have that label");
    ASSERT_HAS(parse("out=TV|mix=TV", "TV=a"), "ambiguous: both out and mix have that label");
    /* Only one of these inputs can reach the mixer. */
    ASSERT_TEXT(parse("a=Cam|d=Cam", "mix=Cam"), "mix=a");
}

static void a_fine_range_takes_the_nearest_value(void)
{
    /* 13.2 V is 168.3 steps, and 168 steps are 13.176471 V. */
    ASSERT_TEXT(parse("", "supply=13.2V"),
                "supply=13.176471v # supply cannot be exactly 13.2V, so the nearest value is used: "
                "13.176471 V");
    ASSERT_TEXT(parse("", "supply=20 V"), "supply=20v");
    const char *const refused[] = { "supply=20.1V", "supply=-1V",    "supply=13.2",
                                    "supply=13.2A", "volume=-6.3dB", "count=2.5" };
    for (size_t i = 0; i < G_N_ELEMENTS(refused); i++)
        ASSERT_HAS(parse("", refused[i]), "has no value");
    const MuxField *supply = field_named(get_chip(), "supply");
    CU_ASSERT_PTR_EQUAL(mux_settings_parse_typed_number(supply, NULL, "13.2", NULL, NULL),
                        mux_field_decode(supply, 168));
}

const CU_TestInfo tests[] = {
    { "a field has one value", a_field_has_one_value },
    { "labels name inputs and routes", labels_name_inputs_and_routes },
    { "an id wins over a label", an_id_wins_over_a_label },
    { "an ambiguous label is refused", an_ambiguous_label_is_refused },
    { "a fine range takes the nearest value", a_fine_range_takes_the_nearest_value },
    CU_TEST_INFO_NULL,
};

/* A field's values: their order, their scale, and codes that are reserved. */
#include "chip/settings.h"
#include "fake/shorthand.h"
#include "plan-text.h"
#include "suite.h"

static const char *list_values(const MuxField *field)
{
    g_autoptr(GString) text = g_string_new(NULL);
    for (size_t i = 0; i < field->n_values; i++) {
        const MuxValue *value = mux_field_get_nth_value(field, i);
        CU_ASSERT_EQUAL(mux_field_get_index_of_value(field, value), i);
        CU_ASSERT_PTR_EQUAL(mux_field_find_value(field, value->label, NULL), value);
        g_string_append_printf(text, "%s%s=%u", i ? " " : "", value->id, value->code);
    }
    return g_intern_string(text->str);
}

static void values_come_in_order_of_value(void)
{
    const MuxChip *chip = chip_described(
        HEAD
        "write: register\nfields:\n"
        "  tone: {register: 0, bits: 2:0, range: [{from: -4, step: 2, unit: dB, codes: 0-2},\n"
        "         {from: 4, step: -2, unit: dB, codes: 4-6}], values: {mute: 7}}\n"
        "  trim: {register: 1, bits: 3:0, range: {signed: true, step: 0.5, min: -1, max: 0.5}}\n"
        "  gain: {register: 2, bits: 1:0, values: [6db, 7db, 5db]}\n"
        "  heat: {register: 3, bits: 0, range: {from: -25, step: 50, unit: °C}}\n"
        "  wide: {parts: [{register: 4, bits: 7:0}, {register: 5, bits: 7:0}, {register: 6, bits: "
        "7:0}]}\n");
    ASSERT_TEXT(list_values(field_named(chip, "tone")), "mute=7 -4db=0 -2db=1 0db=2 2db=5 4db=4");
    ASSERT_TEXT(list_values(field_named(chip, "trim")), "-1=14 -0.5=15 0=0 0.5=1");
    ASSERT_TEXT(list_values(field_named(chip, "gain")), "5db=2 6db=0 7db=1");
    ASSERT_TEXT(list_values(field_named(chip, "heat")), "-25c=0 25c=1");
    const MuxField *tone = field_named(chip, "tone");
    CU_ASSERT_PTR_EQUAL(mux_field_decode(tone, 6), mux_field_decode(tone, 2));
    CU_ASSERT_PTR_NULL(mux_field_decode(tone, 3));
    CU_ASSERT_PTR_NULL(mux_field_find_value(tone, "-2", NULL));
    CU_ASSERT_PTR_NULL(mux_field_find_value(tone, "1 dB", NULL));
    CU_ASSERT_PTR_EQUAL(mux_settings_parse_typed_number(tone, NULL, "-2", NULL, NULL),
                        mux_field_decode(tone, 1));
    ASSERT_TEXT(plan(chip, MUX_SOURCE_READ, "", "wide=0x123456"), "04 12, 05 34, 06 56");
}

static void a_scale_keeps_its_fraction(void)
{
    const MuxChip *chip = chip_described(HEAD "write: register\nboard: {ohms: 10000}\nfields:\n"
                                              "  wiper: {register: $(3 / 2), bits: 7:0, range: "
                                              "{from: 75, step: $(ohms / 256), unit: ohm}}\n");
    ASSERT_TEXT(plan(chip, MUX_SOURCE_READ, "", "wiper=5075ohm"), "01 80");
    g_autoptr(GError) error = NULL;
    mux_field_find_value(chip->fields, "5070", &error);
    ASSERT_ERROR(error, MUX_ERROR_INPUT, "from 75ohm to 10035.9375ohm, such as 5075ohm.");
}

static void a_reserved_code_is_prohibited(void)
{
    const MuxChip *chip =
        chip_described("format: 1\nid: r\naddress: 0x30\nwrite: block\nfields:\n"
                       "  mode: {register: 0, bits: 1:0, values: [a, Reserved, b]}\n"
                       "  rest: {register: 0, bits: 3:2, values: [reserved, reserved, b]}\n");
    ASSERT_TEXT(list_values(field_named(chip, "mode")), "a=0 b=2");
    /* The chip itself starts at code 0. */
    ASSERT_TEXT(list_values(field_named(chip, "rest")), "reserved=0 b=2");
    ASSERT_HAS(hear(state_of(chip, MUX_SOURCE_SENT, ""), "S 30 W A 04 A P"),
               "PROHIBITED: code 1 of rest");
}

const CU_TestInfo tests[] = {
    { "values come in order of value", values_come_in_order_of_value },
    { "a scale keeps its fraction", a_scale_keeps_its_fraction },
    { "a reserved code is prohibited", a_reserved_code_is_prohibited },
    CU_TEST_INFO_NULL,
};

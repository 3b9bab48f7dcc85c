#include "base/tokens.h"
#include "suite.h"

static void numbers_are_whole_and_bounded(void)
{
    static const struct {
        const char *text;
        unsigned base;
        int64_t value; /* or -1 */
    } cases[] = {
        { " 74,", 10, 74 }, { "4A", 16, 74 },  { "0x4a", 16, 74 },
        { "0X4A", 0, 74 },  { "0b101", 0, 5 }, { "0b", 16, 11 },
        { "010", 0, 10 },   { "255", 0, 255 }, { "256", 0, -1 },
        { "4A", 10, -1 },   { "0x", 0, -1 },   { "", 10, -1 },
        { "-1", 10, -1 },   { "12h", 16, -1 }, { "18446744073709551617", 10, -1 },
    };
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        const char *at = cases[i].text;
        uint64_t value = 0;
        const bool taken = mux_take_number(&at, cases[i].base, UINT8_MAX, &value);
        CU_ASSERT_EQUAL(taken ? (int64_t)value : -1, cases[i].value);
        CU_ASSERT_EQUAL(at != cases[i].text, taken);
    }
}

static void a_scaled_number_loses_no_digit(void)
{
    static const struct {
        const char *text;
        int64_t nanos;
    } cases[] = {
        { "1935662467.412000123", INT64_C(1935662467412000123) },
        { "0.001100000000000000000000000", 1100000 },
        { "-1,5e-3", -1500000 },
        { "9.85e-005", 98500 },
        { "+.0000000015", 2 },
        { "1e-999", 0 },
    };
    int64_t nanos = 0;
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        const char *at = cases[i].text;
        CU_ASSERT(mux_take_real_as_scaled_int(&at, 9, &nanos) && !*at);
        CU_ASSERT_EQUAL(nanos, cases[i].nanos);
    }
    static const char *const refused[] = { "1e10", "1e999", "-", ".", "nan" };
    for (size_t i = 0; i < G_N_ELEMENTS(refused); i++) {
        const char *at = refused[i];
        CU_ASSERT_FALSE(mux_take_real_as_scaled_int(&at, 9, &nanos));
    }
}

static void a_word_ends_before_other_letters(void)
{
    const char *at = "  Start repeat";
    CU_ASSERT_FALSE(mux_consume_word_if_next(&at, "star"));
    CU_ASSERT(mux_consume_word_if_next(&at, "START") && mux_consume_text_if_next(&at, "rep"));
    ASSERT_TEXT(at, "eat");
}

static void cells_lose_their_quotes_and_blanks(void)
{
    char line[] = " a ,\"b,\"\"c\"\"\",,\",d";
    g_autoptr(GString) cells = g_string_new(NULL);
    for (char *rest = line; rest;)
        g_string_append_printf(cells, "<%s>", mux_cut_next_csv_cell(&rest, ','));
    ASSERT_TEXT(cells->str, "<a><b,\"c\"><><\"><d>");
}

const CU_TestInfo tests[] = {
    { "numbers are whole and bounded", numbers_are_whole_and_bounded },
    { "a scaled number loses no digit", a_scaled_number_loses_no_digit },
    { "a word ends before other letters", a_word_ends_before_other_letters },
    { "cells lose their quotes and blanks", cells_lose_their_quotes_and_blanks },
    CU_TEST_INFO_NULL,
};

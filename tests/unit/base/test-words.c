#include "base/text.h"
#include "base/words.h"
#include "suite.h"

static void reads_numbers_in_every_base(void)
{
    static const char *const good[] = { "74",  "0x4a",      "0X4A", "4Ah", "4aH",
                                        "074", "0b1001010", " 74 ", "+74", "７４" };
    for (size_t i = 0; i < G_N_ELEMENTS(good); i++) {
        uint32_t number = 0;
        CU_ASSERT(mux_parse_number(good[i], 74, &number, NULL));
        CU_ASSERT_EQUAL(number, 74);
    }
    static const char *const bad[] = { "",    "0x",  "h",     "-1",   "4a",
                                       "1.5", "7 4", "0b102", "\xff", "0x4ah" };
    for (size_t i = 0; i < G_N_ELEMENTS(bad); i++) {
        g_autoptr(GError) error = NULL;
        CU_ASSERT_FALSE(mux_parse_number(bad[i], UINT32_MAX, &(uint32_t){ 0 }, &error));
        ASSERT_ERROR(error, MUX_ERROR_INPUT, "is not a whole number");
    }
}

static void a_number_never_wraps_around(void)
{
    static const char *const large[] = { "4294967296", "18446744073709551617",
                                         "0x10000000000000001" };
    for (size_t i = 0; i < G_N_ELEMENTS(large); i++) {
        g_autoptr(GError) error = NULL;
        CU_ASSERT_FALSE(mux_parse_number(large[i], UINT32_MAX, &(uint32_t){ 0 }, &error));
        ASSERT_ERROR(error, MUX_ERROR_INPUT, "too large");
    }
    CU_ASSERT_FALSE(mux_parse_number("256", 255, &(uint32_t){ 0 }, NULL));
}

static void reads_both_forms_of_an_address(void)
{
    static const char *const good[] = { "0x4a", "0X4A", "4a", "0x94", "94h", "94H", "0x95" };
    for (size_t i = 0; i < G_N_ELEMENTS(good); i++) {
        uint8_t address = 0;
        CU_ASSERT(mux_parse_address(good[i], &address, NULL));
        CU_ASSERT_EQUAL(address, 0x4a);
    }
    static const char *const bad[] = { "", "0x100", "-0x4a", "0x4g", "4.8" };
    for (size_t i = 0; i < G_N_ELEMENTS(bad); i++)
        CU_ASSERT_FALSE(mux_parse_address(bad[i], &(uint8_t){ 0 }, NULL));

    g_autoptr(GError) error = NULL;
    CU_ASSERT_FALSE(mux_parse_address("48", &(uint8_t){ 0 }, &error));
    ASSERT_ERROR(error, MUX_ERROR_INPUT, "0x48 if it is hexadecimal, 0x30 if it is decimal");
}

static void reads_and_prints_speeds(void)
{
    static const char *const good[] = { "400k", "400 kHz", "400KHZ", "400000", "0.4M", "0,4 MHz" };
    for (size_t i = 0; i < G_N_ELEMENTS(good); i++) {
        uint32_t hz = 0;
        CU_ASSERT(mux_parse_speed(good[i], &hz, NULL));
        CU_ASSERT_EQUAL(hz, 400000);
    }
    static const char *const bad[] = { "", "400", "k", "-400k", "1e5", "nan", "4.0.0k", "11M" };
    for (size_t i = 0; i < G_N_ELEMENTS(bad); i++)
        CU_ASSERT_FALSE(mux_parse_speed(bad[i], &(uint32_t){ 0 }, NULL));

    g_autofree char *slow = mux_format_speed(83333), *fast = mux_format_speed(999999);
    ASSERT_TEXT(slow, "83.3 kHz");
    ASSERT_TEXT(fast, "1 MHz");
}

static void ids_compare_as_people_mean_them(void)
{
    static const char *const pairs[][2] = {
        { "+6 dB", "6db" },         { "-10 dB", "-10db" },
        { "−10\u00a0dB", "-10db" }, { "16:9", "16x9" },
        { "16×9", "16x9" },         { "2,2 V", "2.2v" },
        { "1,080", "1,080" },       { "TV_Video\u200b", "tv_video" },
    };
    for (size_t i = 0; i < G_N_ELEMENTS(pairs); i++) {
        g_autofree char *id = mux_id_normalize(pairs[i][0]);
        ASSERT_TEXT(id, pairs[i][1]);
    }
}

static void suggests_the_nearest(void)
{
    static const char *const choices[] = { "out1", "out2", "volume", NULL };
    static const char *const pairs[][2] = {
        { "vloume", "Did you mean volume? Choose from out1, out2, volume." },
        { "OUT3", "Did you mean out1 or out2? Choose from out1, out2, volume." },
        { "gain", "Choose from out1, out2, volume." },
    };
    for (size_t i = 0; i < G_N_ELEMENTS(pairs); i++) {
        g_autofree char *remedy = mux_suggest_similar_words(pairs[i][0], choices);
        ASSERT_TEXT(remedy, pairs[i][1]);
    }
}

static void decodes_every_encoding_alike(void)
{
    static const char *const encodings[] = { "UTF-8",    "UTF-16LE", "UTF-16BE",
                                             "UTF-32LE", "UTF-32BE", "WINDOWS-1252" };
    for (size_t i = 0; i < G_N_ELEMENTS(encodings); i++) {
        for (int marked = 0; marked < 2; marked++) {
            if (g_str_has_prefix(encodings[i], marked ? "WINDOWS" : "UTF-32"))
                continue;
            const char *text = marked ? "\ufeffa: Büro – 5 €\r\nb\rc\r\r\n" //
                                      : "a: Büro – 5 €\nb\r\nc\n\x1a";
            size_t length;
            g_autofree void *bytes =
                g_convert(text, -1, encodings[i], "UTF-8", NULL, &length, NULL);
            g_autofree char *decoded = mux_text_decode(bytes, length, "f", NULL);
            ASSERT_TEXT(decoded, "a: Büro – 5 €\nb\nc\n");
        }
    }
}

static void tells_a_mixed_file_from_a_windows_one(void)
{
    static const char *const pairs[][2] = {
        { "Zo\xeb \xc3\xb6 \xe2\x82\xac", "Zoë ö €" },
        { "\xef\xbb\xbf\xe9", "é" },
        { "\x84Ma\xdf\x93", "„Maß“" }, /* its last two bytes happen to be UTF-8 */
    };
    for (size_t i = 0; i < G_N_ELEMENTS(pairs); i++) {
        g_autofree char *text =
            mux_text_decode((const uint8_t *)pairs[i][0], strlen(pairs[i][0]), "f", NULL);
        ASSERT_TEXT(text, pairs[i][1]);
    }
}

static void refuses_what_is_not_text(void)
{
    static const struct {
        uint8_t bytes[12];
        size_t length;
    } cases[] = {
        { "a: 1\0b: 2", 9 }, /* the rest would be lost silently */
        { "\xff\xfe"
          "a\0b",
          5 },                     /* half a character */
        { "\xef\xbb\xbf\x81", 4 }, /* in neither encoding */
    };
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(GError) error = NULL;
        CU_ASSERT_PTR_NULL(mux_text_decode(cases[i].bytes, cases[i].length, "f", &error));
        ASSERT_ERROR(error, MUX_ERROR_INPUT, "f: this is not a text file");
    }
}

static void loads_up_to_the_limit(void)
{
    g_autofree char *path = suite_path("four");
    g_file_set_contents(path, "abcd", -1, NULL);
    g_autofree char *text = mux_text_load(path, 4, NULL);
    ASSERT_TEXT(text, "abcd");
    static const char *const pairs[][2] = {
        { "four", "larger than the limit" },
        { "absent", "absent: cannot be read" },
        { ".", "Name a file in that folder" },
    };
    for (size_t i = 0; i < G_N_ELEMENTS(pairs); i++) {
        g_autofree char *other = suite_path(pairs[i][0]);
        g_autoptr(GError) error = NULL;
        CU_ASSERT_PTR_NULL(mux_text_load(other, 3, &error));
        ASSERT_ERROR(error, MUX_ERROR_INPUT, pairs[i][1]);
    }
}

const CU_TestInfo tests[] = {
    { "reads numbers in every base", reads_numbers_in_every_base },
    { "a number never wraps around", a_number_never_wraps_around },
    { "reads both forms of an address", reads_both_forms_of_an_address },
    { "reads and prints speeds", reads_and_prints_speeds },
    { "ids compare as people mean them", ids_compare_as_people_mean_them },
    { "suggests the nearest", suggests_the_nearest },
    { "decodes every encoding alike", decodes_every_encoding_alike },
    { "tells a mixed file from a Windows one", tells_a_mixed_file_from_a_windows_one },
    { "refuses what is not text", refuses_what_is_not_text },
    { "loads up to the limit", loads_up_to_the_limit },
    CU_TEST_INFO_NULL,
};

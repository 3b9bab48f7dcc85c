#include "base/json.h"
#include "suite.h"

#include <math.h>

static void commas_go_between_values(void)
{
    g_autoptr(GString) out = g_string_new(NULL);
    mux_json_open(out, NULL, '{');
    mux_json_add_optional_text(out, "absent", NULL);
    mux_json_add_flag_if_true(out, "absent", false);
    mux_json_add_text(out, "a", "[");
    mux_json_add_text(out, "b", NULL);
    mux_json_add_bytes(out, "c", (const uint8_t[]){ 0, 255 }, 2);
    mux_json_add_bytes(out, "d", NULL, 0);
    mux_json_add_flag(out, "e", false);
    mux_json_add_int(out, "f", INT64_MIN);
    mux_json_close(out, '}');
    ASSERT_TEXT(
        out->str,
        "{\"a\":\"[\",\"b\":null,\"c\":[0,255],\"d\":[],\"e\":false,\"f\":-9223372036854775808}");
}

static void any_bytes_make_a_valid_string(void)
{
    g_autoptr(GString) out = g_string_new(NULL);
    mux_json_add_text(out, NULL, "\"\\\n\x01\xc2\xb5\xff");
    ASSERT_TEXT(out->str, "\"\\\"\\\\\\n\\u0001\xc2\xb5\xef\xbf\xbd\"");
}

static void reals_are_exact_and_stay_reals(void)
{
    const double numbers[] = { 2, 0.1, 0.1 + 0.2, 4e-7, NAN, INFINITY };
    g_autoptr(GString) out = g_string_new(NULL);
    for (size_t i = 0; i < G_N_ELEMENTS(numbers); i++)
        mux_json_add_real(out, NULL, numbers[i]);
    ASSERT_TEXT(out->str, "2.0,0.1,0.30000000000000004,4e-07,null,null");
}

static void flushing_does_not_change_the_document(void)
{
    char printed[32] = "";
    FILE *stream = fmemopen(printed, sizeof printed, "w");
    CU_ASSERT_PTR_NOT_NULL_FATAL(stream);
    g_autoptr(GString) out = g_string_new(NULL);
    mux_json_flush(out, stream);
    mux_json_open(out, NULL, '[');
    for (int number = 10; number < 13; number++) {
        mux_json_flush(out, stream);
        CU_ASSERT_EQUAL(out->len, 1);
        mux_json_add_int(out, NULL, number);
    }
    mux_json_close(out, ']');
    fputs(out->str, stream);
    fclose(stream);
    ASSERT_TEXT(printed, "[10,11,12]");
}

const CU_TestInfo tests[] = {
    { "commas go between values", commas_go_between_values },
    { "any bytes make a valid string", any_bytes_make_a_valid_string },
    { "reals are exact and stay reals", reals_are_exact_and_stay_reals },
    { "flushing does not change the document", flushing_does_not_change_the_document },
    CU_TEST_INFO_NULL,
};

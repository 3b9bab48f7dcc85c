/* The main() of every unit test. It runs `tests` with empty XDG folders of its own. */
#pragma once

#include <CUnit/Basic.h>
#include <glib.h>

/* Each test program defines it; it ends with CU_TEST_INFO_NULL. */
extern const CU_TestInfo tests[];

/* Like CU_ASSERT_STRING_EQUAL, but a failure shows both texts. */
#define ASSERT_TEXT(actual, expected) suite_assert_text(actual, expected, FALSE, __FILE__, __LINE__)
#define ASSERT_HAS(actual, part) suite_assert_text(actual, part, TRUE, __FILE__, __LINE__)
void suite_assert_text(const char *actual, const char *expected, gboolean part, const char *file,
                       unsigned line);

/* `error` is set, has that MuxError code, and its message has that part. */
#define ASSERT_ERROR(error, wanted_code, part)                                             \
    (suite_assert_text((error) ? (error)->message : NULL, part, TRUE, __FILE__, __LINE__), \
     CU_assertImplementation(g_error_matches(error, MUX_ERROR, wanted_code), __LINE__,     \
                             #wanted_code, __FILE__, "", CU_FALSE))

/* A path in this run's scratch folder. Free the result. */
char *suite_path(const char *name);

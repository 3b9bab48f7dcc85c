#include "suite.h"

#include <ftw.h>
#include <stdio.h>

static char *scratch;

void suite_assert_text(const char *actual, const char *expected, gboolean part, const char *file,
                       unsigned line)
{
    const gboolean holds =
        actual && (part ? strstr(actual, expected) != NULL : g_str_equal(actual, expected));
    g_autofree char *condition = g_strdup_printf("\"%s\" %s \"%s\"", actual ? actual : "(null)",
                                                 part ? "has" : "is", expected);
    CU_assertImplementation(holds, line, condition, file, "", CU_FALSE);
}

char *suite_path(const char *name)
{
    return g_build_filename(scratch, name, NULL);
}

static int remove_entry(const char *path, const struct stat *info, int type, struct FTW *walk)
{
    return remove(path);
}

int main(void)
{
    scratch = g_dir_make_tmp("muxbench-test-XXXXXX", NULL);
    g_autofree char *data = suite_path("data");
    g_autofree char *state = suite_path("state");
    g_setenv("XDG_DATA_HOME", data, TRUE);
    g_setenv("XDG_STATE_HOME", state, TRUE);

    if (!scratch || CU_initialize_registry() != CUE_SUCCESS)
        return 1;
    CU_pSuite suite = CU_add_suite("suite", NULL, NULL);
    for (const CU_TestInfo *test = tests; test->pName; test++)
        CU_add_test(suite, test->pName, test->pTestFunc);
    CU_basic_set_mode(CU_BRM_VERBOSE);
    CU_basic_run_tests();
    const gboolean passed = CU_get_number_of_failures() == 0 && CU_get_number_of_asserts() > 0;
    CU_cleanup_registry();

    nftw(scratch, remove_entry, 16, FTW_DEPTH | FTW_PHYS);
    g_free(scratch);
    return passed ? 0 : 1;
}

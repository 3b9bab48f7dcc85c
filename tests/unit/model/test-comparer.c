/* The comparer's thread: stopping it, starting it again, and its failures. */
#include "model/comparer.h"
#include "suite.h"

#include <glib/gstdio.h>

#define HEADER "time,kind,address,chip,wire,outcome,meaning,note,muxbench_format\n"
#define ROW(time, data) time " s,command,0x4a,max4397,S 4a W A 06 A " data " A P,done,,,1\n"

static void set_file(MuxComparer *comparer, MuxSide side, const char *text)
{
    g_autofree char *path = suite_path(side == MUX_SIDE_GOOD ? "good.csv" : "bad.csv");
    CU_ASSERT_TRUE(g_file_set_contents(path, text, -1, NULL));
    mux_comparer_set_path(comparer, side, path);
}

/* The two files have the same writes, with another pause between them. */
static MuxComparer *start(MuxCatalog *catalog)
{
    g_autoptr(GPtrArray) devices = mux_devices_new();
    MuxComparer *comparer = mux_comparer_new(catalog, devices, &(MuxReadOptions){ .scl = NULL });
    set_file(comparer, MUX_SIDE_GOOD, HEADER ROW("1.0", "18") ROW("2.0", "1b"));
    CU_ASSERT_EQUAL(mux_comparer_get_state(comparer), MUX_COMPARER_NEEDS_FILES);
    set_file(comparer, MUX_SIDE_BAD, HEADER ROW("1.0", "18") ROW("5.0", "1b"));
    return comparer;
}

/* Returns how many differences it found, or -1 if it has no result. */
static int64_t finish(MuxComparer *comparer)
{
    while (mux_comparer_get_state(comparer) == MUX_COMPARER_RUNNING)
        g_main_context_iteration(NULL, TRUE);
    const MuxComparison *result = mux_comparer_get_result(comparer);
    return result ? (int64_t)mux_comparison_count_differences(result) : -1;
}

static void a_stopped_comparison_has_no_result(void)
{
    g_autoptr(MuxCatalog) catalog = mux_catalog_load();
    g_autoptr(MuxComparer) comparer = start(catalog);
    mux_comparer_cancel(comparer);
    CU_ASSERT_EQUAL(mux_comparer_get_state(comparer), MUX_COMPARER_CANCELLED);
    mux_comparer_restart(comparer);
    CU_ASSERT_EQUAL(finish(comparer), 0);

    /* The result for the earlier choices must not stand in for it. */
    mux_comparer_set_flags(comparer, MUX_COMPARE_TIMES);
    mux_comparer_cancel(comparer);
    CU_ASSERT_EQUAL(finish(comparer), -1);
    /* It is freed while it runs. */
    mux_comparer_restart(comparer);
}

static void other_choices_need_no_file(void)
{
    g_autoptr(MuxCatalog) catalog = mux_catalog_load();
    g_autoptr(MuxComparer) comparer = start(catalog);
    CU_ASSERT_EQUAL(finish(comparer), 0);
    CU_ASSERT_EQUAL(g_remove(mux_comparer_get_path(comparer, MUX_SIDE_BAD)), 0);
    mux_comparer_set_flags(comparer, MUX_COMPARE_TIMES);
    CU_ASSERT_EQUAL(finish(comparer), 1);
    mux_comparer_restart(comparer);
    CU_ASSERT_EQUAL(finish(comparer), -1);
    const GError *error = mux_comparer_get_error(comparer);
    ASSERT_HAS(error ? error->message : NULL, "bad.csv");
}

const CU_TestInfo tests[] = {
    { "a stopped comparison has no result", a_stopped_comparison_has_no_result },
    { "other choices need no file", other_choices_need_no_file },
    CU_TEST_INFO_NULL,
};

/* The lines of a log's table: its filter, its groups and its selection. */
#include "log-feed.h"
#include "suite.h"

#include "model/log-model.h"

#define POLL_C0 "S 4a W A 0e A Sr 4a R A c0 N P"

/* Each line's first row, and "+N" if it has N more. A group's open rows are in brackets. */
static void check_lines(MuxLogModel *model, const char *expected)
{
    feed_settle();
    g_autoptr(GString) text = g_string_new(NULL);
    for (guint i = 0; i < mux_log_model_count_lines(model); i++) {
        const MuxLogLine line = mux_log_model_get_line(model, i);
        g_string_append_printf(text, line.is_child ? "[%u]" : "%u", (unsigned)line.first);
        if (line.count > 1)
            g_string_append_printf(text, "+%u ", line.count - 1);
    }
    ASSERT_TEXT(text->str, expected);
}

static Feed *feed_mixed(void)
{
    Feed *feed = feed_new();
    feed_add(feed, MUX_ENTRY_COMMAND, "S 4a W A 06 A 18 A P");         /* 0 */
    feed_add(feed, MUX_ENTRY_POLL, POLL_C0);                           /* 1: the first status */
    feed_add(feed, MUX_ENTRY_POLL, POLL_C0);                           /* 2: unchanged */
    feed_add(feed, MUX_ENTRY_POLL, "S 4a W N P");                      /* 3 */
    feed_add_note(feed, MUX_ENTRY_MARKER, "Bild läuft");               /* 4 */
    feed_add(feed, MUX_ENTRY_RAW, "S 4a W A 06 A 1c A P");             /* 5: prohibited */
    feed_add(feed, MUX_ENTRY_SCAN, "S 50 W N P");                      /* 6 */
    feed_add(feed, MUX_ENTRY_HEARD, "S 50 R A 12 N P");                /* 7 */
    feed_add(feed, MUX_ENTRY_HEARD, "S 50 W A 00 A Sr 51 R A 34 N P"); /* 8 */
    return feed;
}

static void check_rows(MuxLogFilter filter, const char *expected)
{
    g_autoptr(Feed) feed = feed_mixed();
    g_autoptr(MuxLogModel) model = mux_log_model_new(feed->log);
    mux_log_model_set_filter(model, &filter, false);
    check_lines(model, expected);
}

static void test_polls(void)
{
    check_rows((MuxLogFilter){ 0 }, "01345678");
    check_rows((MuxLogFilter){ .polls = MUX_POLLS_ALL }, "012345678");
    check_rows((MuxLogFilter){ .polls = MUX_POLLS_NONE }, "0345678");
}

static void test_a_poll_shows_only_for_news(void)
{
    g_autoptr(Feed) feed = feed_new();
    g_autoptr(MuxLogModel) model = mux_log_model_new(feed->log);
    feed_add(feed, MUX_ENTRY_POLL, "S 4a W A 06 A Sr 4a R A 1f N P"); /* as assumed */
    feed_add(feed, MUX_ENTRY_POLL, "S 4a W A 06 A Sr 4a R A 18 N P");
    feed_add(feed, MUX_ENTRY_POLL, POLL_C0);
    feed_add(feed, MUX_ENTRY_POLL, POLL_C0);
    feed_add(feed, MUX_ENTRY_POLL, "S 4a W A 0e A Sr 4a R A 40 N P");
    check_lines(model, "124");
}

static void test_address_and_direction(void)
{
    check_rows((MuxLogFilter){ .by_path = true, .path.address = 0x4a }, "01345");
    check_rows((MuxLogFilter){ .by_path = true, .path.address = 0x51 }, "48");
    check_rows((MuxLogFilter){ .direction = MUX_DIRECTION_WRITES }, "034568");
    check_rows((MuxLogFilter){ .direction = MUX_DIRECTION_READS }, "1478");
    check_rows((MuxLogFilter){ true, { .address = 0x50 }, MUX_DIRECTION_READS }, "47");
}

static void test_errors(void)
{
    check_rows((MuxLogFilter){ .errors_only = true }, "35");
    check_rows((MuxLogFilter){ .errors_only = true, .text = "nack" }, "3");

    g_autoptr(Feed) feed = feed_new();
    g_autoptr(MuxLogModel) model = mux_log_model_new(feed->log);
    mux_log_model_set_filter(model, &(MuxLogFilter){ .errors_only = true }, false);
    feed_add(feed, MUX_ENTRY_COMMAND, "S 4a W A 06 A 18 A P");
    feed_add(feed, MUX_ENTRY_POLL, "S 4a W A 06 A Sr 4a R A 1f N P"); /* 1: differs */
    feed_add(feed, MUX_ENTRY_POLL, POLL_C0);
    feed_add(feed, MUX_ENTRY_POLL, "S 4a W A 0e A Sr 4a R A 40 N P"); /* 3: too hot */
    feed_add(feed, MUX_ENTRY_POLL, "S 4a W A 0e A Sr 4a R A 40 N P");
    feed_add_note(feed, MUX_ENTRY_GAP, "lost"); /* 5 */
    feed_add_note(feed, MUX_ENTRY_GAP, MUX_NOTE_LATE_START ": 28 clocks not decoded");
    check_lines(model, "135");
}

static void test_text(void)
{
    static const char *const cases[][2] = {
        { "tv VIDEO", "05" },   { "max4397", "0135" },    { "\"06 18\"", "0" },
        { "\"18 06\"", "" },    { "\"0x06 0x1c\"", "5" }, { "95h", "1" },
        { "0x51", "8" },        { "LÄUFT", "4" },         { "marker", "4" },
        { "prohibited", "5" },  { "\"06 18", "0" },       { " \"\" ", "01345678" },
        { "video absent", "" },
    };
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++)
        check_rows((MuxLogFilter){ .text = cases[i][0] }, cases[i][1]);
}

static void test_twins_and_authors(void)
{
    g_autoptr(Feed) feed = feed_new();
    const MuxPath right = { { 1, { { 0x70, g_intern_string("ch1") } } }, 0x4a };
    feed_add(feed, MUX_ENTRY_COMMAND, "S 4a W A 06 A 18 A P");
    feed->next = (MuxEntry){ .via = right.via, .device = "right", .author = "Sweep.py" };
    feed_add(feed, MUX_ENTRY_COMMAND, "S 4a W A 06 A 18 A P");
    g_autoptr(MuxLogModel) model = mux_log_model_new(feed->log);
    mux_log_model_set_filter(model, &(MuxLogFilter){ true, right }, false);
    check_lines(model, "1");
    mux_log_model_set_filter(model, &(MuxLogFilter){ true, { .address = 0x4a } }, false);
    check_lines(model, "0");
    mux_log_model_set_filter(model, &(MuxLogFilter){ .text = "sweep right" }, false);
    check_lines(model, "1");
}

static void test_groups_open_and_grow(void)
{
    g_autoptr(Feed) feed = feed_new();
    g_autoptr(MuxLogModel) model = mux_log_model_new(feed->log);
    feed_add(feed, MUX_ENTRY_POLL, "S 49 R N P");
    feed_add_click(feed, 0x1f, 0x18, 0x18);
    feed_add(feed, MUX_ENTRY_POLL, "S 49 R N P");
    check_lines(model, "0+1 1+2 ");
    mux_log_model_set_line_expanded(model, 0, true);
    feed_add(feed, MUX_ENTRY_POLL, "S 49 R N P");
    check_lines(model, "0+2 [0][4][5]1+2 ");

    mux_log_model_select_row(model, 2, true);
    check_lines(model, "0+2 [0][4][5]1+2 [1][2][3]");
    CU_ASSERT_EQUAL(mux_log_model_get_cursor(model), 6);
    mux_log_model_set_line_expanded(model, 4, false);
    CU_ASSERT_EQUAL(mux_log_model_get_cursor(model), 4);
    mux_log_model_set_filter(model, &(MuxLogFilter){ .text = "\"w 06 18\"" }, false);
    check_lines(model, "2");
    CU_ASSERT_EQUAL(mux_log_model_get_cursor(model), 0);
    mux_log_model_set_filter(model, &(MuxLogFilter){ .errors_only = true }, false);
    CU_ASSERT_EQUAL(mux_log_model_get_cursor(model), MUX_LOG_NO_LINE);
}

/* Every row that passes is in exactly one line. */
static void check_all_rows(MuxLogModel *model, bool errors_only)
{
    MuxLog *log = mux_log_model_get_log(model);
    g_autoptr(GArray) rows = mux_log_model_list_rows(model, 0, mux_log_model_count_lines(model));
    guint next = 0, wrong = 0;
    for (uint64_t row = mux_log_get_first(log); row < mux_log_get_end(log); row++)
        if (!errors_only || mux_log_peek_without_state(log, row)->txn->outcome != MUX_OUTCOME_DONE)
            wrong += next >= rows->len || g_array_index(rows, uint64_t, next++) != row;
    CU_ASSERT_EQUAL(wrong, 0);
    CU_ASSERT_EQUAL(next, rows->len);
    CU_ASSERT_EQUAL(mux_log_model_count_rows(model), rows->len);
}

static void test_changes_in_any_order(void)
{
    g_autoptr(Feed) feed = feed_new();
    g_object_set(feed->log, "max-rows", 1500, NULL);
    g_autoptr(MuxLogModel) model = mux_log_model_new(feed->log);
    g_autoptr(GRand) dice = g_rand_new_with_seed(1);
    bool errors_only = false;
    for (int turn = 0; turn < 400; turn++) {
        const int choice = g_rand_int_range(dice, 0, 10);
        const guint count = mux_log_model_count_lines(model);
        for (int i = g_rand_int_range(dice, 1, 60); choice < 4 && i > 0; i--) {
            feed_add_click(feed, 0x18, 0x18, 0x18);
            feed_add(feed, MUX_ENTRY_POLL, "S 49 R N P");
        }
        if (choice == 4) {
            errors_only = g_rand_int_range(dice, 0, 4) == 0;
            mux_log_model_set_filter(model, &(MuxLogFilter){ .errors_only = errors_only }, false);
        } else if ((choice == 5 || choice == 6) && count) {
            mux_log_model_set_line_expanded(model,
                                            choice == 5 ? 0 : g_rand_int_range(dice, 0, (int)count),
                                            g_rand_boolean(dice));
        } else if (choice > 6) {
            feed_settle();
            check_all_rows(model, errors_only);
        }
    }
    CU_ASSERT(mux_log_get_first(feed->log) > 0);
}

static void test_the_newest_rows_come_first(void)
{
    g_autoptr(Feed) feed = feed_new();
    for (int i = 0; i < 30000; i++)
        feed_add(feed, MUX_ENTRY_HEARD, i % 3 ? "S 50 W A 01 A P" : "S 51 W A 01 A P");
    g_autoptr(MuxLogModel) model = mux_log_model_new(feed->log);
    mux_log_model_set_filter(model, &(MuxLogFilter){ .text = "0x51" }, true);
    CU_ASSERT(!mux_log_model_has_loaded_all_lines(model));
    CU_ASSERT_EQUAL(mux_log_model_get_line(model, mux_log_model_count_lines(model) - 1).first,
                    29997);
    while (!mux_log_model_has_loaded_all_lines(model))
        g_main_context_iteration(NULL, TRUE);
    CU_ASSERT_EQUAL(mux_log_model_count_lines(model), 10000);
}

const CU_TestInfo tests[] = {
    { "polls", test_polls },
    { "address and direction", test_address_and_direction },
    { "a poll shows only for news", test_a_poll_shows_only_for_news },
    { "errors", test_errors },
    { "text", test_text },
    { "twins and authors", test_twins_and_authors },
    { "groups open and grow", test_groups_open_and_grow },
    { "changes in any order", test_changes_in_any_order },
    { "the newest rows come first", test_the_newest_rows_come_first },
    CU_TEST_INFO_NULL,
};

/* The log in memory: what it keeps, its lanes, and the words for a row and for a group. */
#include "log-feed.h"
#include "suite.h"

#include "chip/observe.h"
#include "log/bits.h"
#include "log/format.h"
#include "log/summary.h"

static MuxSegment behind(const char *channel)
{
    return (MuxSegment){ 1, { { 0x70, g_intern_string(channel) } } };
}

static void test_keeps_an_entry_whole(void)
{
    g_autoptr(Feed) feed = feed_new();
    g_autoptr(GHashTable) labels = g_hash_table_new(g_str_hash, g_str_equal);
    g_hash_table_insert(labels, (char[]){ "enc" }, (char[]){ "Camera" });
    feed->next = (MuxEntry){ .via = behind("ch2"),
                             .device = "tv",
                             .labels = labels,
                             .group = 7,
                             .title = "Undo",
                             .author = "sweep.py" };
    feed_add(feed, MUX_ENTRY_COMMAND, "S 4a W A 06 A 18 A P");
    feed->next = (MuxEntry){ 0 };
    feed_add(feed, MUX_ENTRY_RAW, "S 4a W A 06 A 1a A P");

    const MuxEntry *entry = mux_log_peek(feed->log, 0);
    g_autoptr(GString) text = g_string_new(NULL);
    mux_txn_print_wire(entry->txn, text);
    g_string_append_printf(text, " %s %s %s %s %u ", entry->via.hops[0].channel, entry->device,
                           entry->title, entry->author, entry->group);
    mux_format_meaning_and_test_prohibited(entry, text);
    ASSERT_TEXT(text->str, "S 4a W A 06 A 18 A P ch2 tv Undo sweep.py 7 TV video: Mute → Camera");
    entry = mux_log_peek(feed->log, 1);
    CU_ASSERT(!entry->via.depth && !entry->device && !entry->title && !entry->author);
    CU_ASSERT(!entry->labels && !entry->group);
}

static void free_state(void *state)
{
    mux_state_free(state);
}

/* Twins get random writes and reads, and now and then a state that no row explains. */
static void test_gives_back_every_state(void)
{
    g_autoptr(Feed) feed = feed_new();
    g_autoptr(GRand) dice = g_rand_new_with_seed(1);
    g_autoptr(GPtrArray) after = g_ptr_array_new_with_free_func(free_state);
    g_autoptr(GPtrArray) before = g_ptr_array_new_with_free_func(free_state);
    const char *const paths[] = { "0x70:ch0:0x4a", "0x70:ch1:0x4a" };
    for (int i = 0; i < 3000; i++) {
        const int twin = i < 2 ? i : g_rand_int_range(dice, 0, 2);
        feed->next.via = behind(twin ? "ch1" : "ch0");
        MuxState *state = g_hash_table_lookup(feed->states, paths[twin]);
        if (state && g_rand_int_range(dice, 0, 200) == 0)
            mux_state_lower_register_certainty(state, MUX_SOURCE_UNKNOWN);
        g_ptr_array_add(before, state ? mux_state_copy(state) : NULL);
        g_autofree char *wire =
            g_strdup_printf(g_rand_boolean(dice) ? "S 4a W A %02x A %02x A P"
                                                 : "S 4a W A %02x A Sr 4a R A %02x N P",
                            g_rand_int_range(dice, 6, 9), g_rand_int_range(dice, 0, 3));
        feed_add(feed, MUX_ENTRY_RAW, wire);
        g_ptr_array_add(after, mux_state_copy(g_hash_table_lookup(feed->states, paths[twin])));
    }

    guint wrong = 0;
    g_autoptr(MuxLogSnapshot) snapshot = mux_log_snapshot_new(feed->log, NULL);
    for (guint i = 0; i < before->len; i++) {
        const MuxEntry *entry = mux_log_snapshot_next(snapshot);
        wrong += i >= 2 && !mux_state_equal(entry->before, before->pdata[i]);
        const guint row = (guint)g_rand_int_range(dice, 2, (int)before->len);
        entry = mux_log_peek(feed->log, row);
        wrong += !mux_state_equal(entry->before, before->pdata[row]);
        const MuxChip *chip;
        g_autoptr(MuxState) state =
            mux_log_get_state(feed->log, row, &(MuxPath){ entry->via, 0x4a }, &chip);
        wrong += !mux_state_equal(state, after->pdata[row]);
    }
    CU_ASSERT_EQUAL(wrong, 0);
    CU_ASSERT_PTR_NULL(mux_log_snapshot_next(snapshot));
}

static void check_route(Feed *feed, uint64_t row, const char *channel, const char *expected)
{
    const MuxChip *chip = NULL;
    g_autoptr(MuxState) state =
        mux_log_get_state(feed->log, row, &(MuxPath){ behind(channel), 0x4a }, &chip);
    const MuxValue *value =
        state ? mux_state_get_value(state, mux_chip_find_field(chip, "tv_video", NULL)) : NULL;
    ASSERT_TEXT(value ? value->id : state ? "unknown" : "no device", expected);
}

static void test_twins_keep_their_own_past(void)
{
    g_autoptr(Feed) feed = feed_new();
    feed->next.via = behind("ch0");
    feed_add(feed, MUX_ENTRY_COMMAND, "S 4a W A 06 A 18 A P");
    feed->next.via = behind("ch1");
    feed_add(feed, MUX_ENTRY_COMMAND, "S 4a W A 06 A 1a A P");
    feed_add_note(feed, MUX_ENTRY_GAP, "samples were lost");
    check_route(feed, 0, "ch1", "mute");
    check_route(feed, 1, "ch0", "enc");
    check_route(feed, 1, "ch1", "vcr");
    check_route(feed, 2, "ch0", "unknown");
    check_route(feed, 1, "ch2", "no device");
}

static void test_lanes(void)
{
    g_autoptr(Feed) feed = feed_new();
    feed_add(feed, MUX_ENTRY_SCAN, "S 20 W A P");
    feed_add(feed, MUX_ENTRY_HEARD, "S 21 W N P");
    feed_add(feed, MUX_ENTRY_HEARD, "S 51 W A 00 A Sr 50 R A 12 N P");
    feed_add(feed, MUX_ENTRY_HEARD, "S 50 W N P");
    feed->next.via = behind("ch0");
    feed_add(feed, MUX_ENTRY_COMMAND, "S 49 W A P");
    feed->next.via = behind("ch1");
    feed->next.device = "right";
    feed_add(feed, MUX_ENTRY_POLL, "S 49 R N P");

    g_autoptr(GString) text = g_string_new(NULL);
    const GPtrArray *lanes = mux_log_get_lanes(feed->log);
    for (guint i = 0; i < lanes->len; i++) {
        const MuxLane *lane = lanes->pdata[i];
        g_string_append_printf(text, "%s %u/%u; ", lane->name, lane->tracks[MUX_TRACK_NORMAL]->len,
                               lane->tracks[MUX_TRACK_FAILED]->len);
    }
    ASSERT_TEXT(text->str, "0x50 1/1; 0x51 1/0; MM1630 (ch0) 1/0; right 0/1; Other 1/1; ");
}

static void test_the_timeline_never_runs_backwards(void)
{
    g_autoptr(Feed) feed = feed_new();
    feed->next.time_ns = -5000000;
    feed_add(feed, MUX_ENTRY_HEARD, "S 50 W A P");
    feed->next.time_ns = -9000000;
    feed_add(feed, MUX_ENTRY_HEARD, "S 50 W A P");
    CU_ASSERT_EQUAL(mux_log_get_info(feed->log, 0).start_ns, -3750000);
    CU_ASSERT(mux_log_get_info(feed->log, 1).start_ns > -3750000);
    g_autoptr(GString) time = g_string_new(NULL);
    mux_format_time(mux_log_peek(feed->log, 1)->time_ns, time);
    ASSERT_TEXT(time->str, "-0.007750");
}

static void check_summary(Feed *feed, uint64_t first, const char *expected)
{
    g_autoptr(GArray) rows = g_array_new(FALSE, FALSE, sizeof(uint64_t));
    for (uint64_t row = first; row < mux_log_get_end(feed->log); row++)
        if (mux_log_get_info(feed->log, row).group == first)
            g_array_append_val(rows, row);
    g_auto(MuxLogSummary) summary = mux_log_summarize(feed->log, rows, true);
    g_autofree char *text = g_strdup_printf("%u of %u|%s|%s|%s", summary.n_main, rows->len,
                                            summary.device, summary.result, summary.meaning);
    ASSERT_HAS(text, expected);
}

static void test_a_click_is_one_row(void)
{
    g_autoptr(Feed) feed = feed_new();
    check_summary(feed, feed_add_click(feed, 0x1f, 0x18, 0x18),
                  "1 of 3|MAX4397|Read back|TV video: Mute → Encoder");
    feed->next.title = "Undo";
    check_summary(feed, feed_add_click(feed, 0x18, 0x1a, 0x18),
                  "2 of 3|MAX4397|Differs|Undo · TV video: Encoder → VCR; ");
    feed->next.title = NULL;
    check_summary(feed, feed_add(feed, MUX_ENTRY_COMMAND, "S 4a W A 06 A 1f A P"), "|Sent|");
    check_summary(feed, feed_add(feed, MUX_ENTRY_COMMAND, "S 4a W A 06 A 18 N P"), "|Failed|NACK");
    check_summary(feed, feed_add(feed, MUX_ENTRY_RAW, "S 4a W A 06 A 1c A P"), "|Prohibited|");
}

static void test_a_group_says_only_what_is_news(void)
{
    g_autoptr(Feed) feed = feed_new();
    feed->next.group = 1;
    feed_add(feed, MUX_ENTRY_COMMAND, "S 4a W A 06 A 1f A P");
    check_summary(feed, 0, "1 of 1|MAX4397|Sent|No field changes");
    feed_add(feed, MUX_ENTRY_COMMAND, "S 4a W A 06 A 18 A P");
    check_summary(feed, 0, "2 of 2|MAX4397|Sent|TV video: Mute → Encoder");
    feed->next.group = 0;
    check_summary(feed, feed_add(feed, MUX_ENTRY_COMMAND, "S 4a W A 06 A Sr 4a R A 18 N P"),
                  "||Read: nothing differs");
    check_summary(feed, feed_add(feed, MUX_ENTRY_POLL, "S 4a W A 06 A Sr 4a R A 1f N P"),
                  "|Differs|Read: TV video: Encoder → Mute");
}

static void test_a_channel_select_is_not_the_news(void)
{
    g_autoptr(Feed) feed = feed_new();
    feed->next.group = 1;
    feed_add(feed, MUX_ENTRY_COMMAND, "S 70 W A 04 A P");
    feed->next.via = behind("ch2");
    feed_add(feed, MUX_ENTRY_COMMAND, "S 4a W A 06 A 18 A P");
    check_summary(feed, 0, "1 of 2|MAX4397 (ch2)|Sent|TV video: Mute → Encoder");
}

static void test_a_scan_is_one_row(void)
{
    g_autoptr(Feed) feed = feed_new();
    feed->next.group = 1;
    for (unsigned address = 0x08; address <= 0x77; address++) {
        g_autofree char *wire = g_strdup_printf("S %02x W %c P", address,
                                                address == 0x4a || address == 0x50 ? 'A' : 'N');
        feed_add(feed, MUX_ENTRY_SCAN, wire);
    }
    check_summary(feed, 0, "112 of 112|||Scan: 0x4a, 0x50 answered");
}

static void test_absent_chips_are_a_row_each(void)
{
    g_autoptr(Feed) feed = feed_new();
    for (int i = 0; i < 5; i++) {
        feed_add(feed, MUX_ENTRY_POLL, "S 4a W N P");
        feed_add(feed, MUX_ENTRY_POLL, "S 49 R N P");
    }
    check_summary(feed, 0, "1 of 5|MAX4397|Failed|NACK; No answer (5 times, last at ");
    check_summary(feed, 1, "1 of 5|MM1630|Failed|");

    feed_add(feed, MUX_ENTRY_POLL, "S 4a W A 0e A Sr 4a R A c0 N P");
    check_summary(feed, feed_add(feed, MUX_ENTRY_POLL, "S 4a W N P"), "1 of 1|");
    const uint64_t asked = feed_add(feed, MUX_ENTRY_RAW, "S 4a W N P");
    feed_add(feed, MUX_ENTRY_RAW, "S 4a W N P");
    check_summary(feed, asked, "1 of 1|");

    const uint64_t heard = feed_add(feed, MUX_ENTRY_HEARD, "S 50 W N P");
    feed_add(feed, MUX_ENTRY_HEARD, "S 50 W N P");
    feed_add(feed, MUX_ENTRY_HEARD, "S 51 W A P");
    feed_add(feed, MUX_ENTRY_HEARD, "S 50 W N P");
    check_summary(feed, heard, "1 of 2|0x50|");
}

static void test_waiting_is_no_failure(void)
{
    g_autoptr(Feed) feed = feed_new();
    feed_add(feed, MUX_ENTRY_HEARD, "S 56 W A 00 A 01 A P");
    const uint64_t first = feed_add(feed, MUX_ENTRY_HEARD, "S 56 W N P");
    feed_add(feed, MUX_ENTRY_HEARD, "S 56 W N P");
    CU_ASSERT_EQUAL(mux_log_get_info(feed->log, first).flags, MUX_ROW_WAITING);
    check_summary(feed, first, "1 of 2|24C02||Waiting: busy with a write (2 times");

    feed->next.group = 1;
    const uint64_t programmed = feed_add(feed, MUX_ENTRY_COMMAND, "S 56 W A 08 A 01 A P");
    feed_add(feed, MUX_ENTRY_COMMAND, "S 56 W N 08 N Sr 56 R N P");
    feed_add(feed, MUX_ENTRY_COMMAND, "S 56 W A 08 A Sr 56 R A 01 N P");
    check_summary(feed, programmed, "1 of 3|24C02|Read back|Writes cell 0x08");

    feed->next.group = 0;
    check_summary(feed, feed_add(feed, MUX_ENTRY_HEARD, "S 56 W N P"), "|Failed|NACK; No answer");
}

static void test_ten_bit_addresses(void)
{
    g_autoptr(Feed) feed = feed_new();
    check_summary(feed, feed_add(feed, MUX_ENTRY_HEARD, "S 7a W A 4a A 0e A Sr 7a R A 47 N P"),
                  "|10-bit address 0x24a");
    check_summary(feed, feed_add(feed, MUX_ENTRY_HEARD, "S 79 W N P"), "address in 0x100-0x1ff");
}

/* "+" marks a changed field, and "!" a prohibited one. */
static void check_bits(const char *wire, const char *expected)
{
    static const char *const marks[] = { "", "", "+", "!", "" };
    g_autoptr(Feed) feed = feed_new();
    const uint64_t row = feed_add(feed, MUX_ENTRY_RAW, wire);
    g_autoptr(GArray) lines = mux_bits_list_lines_for_entry(mux_log_peek(feed->log, row), 2);
    g_autoptr(GString) text = g_string_new("[");
    for (guint i = 0; i < lines->len; i++) {
        const MuxBitsLine *line = &g_array_index(lines, MuxBitsLine, i);
        g_string_append_printf(text, "%s %s%s|", line->bits, line->text, marks[line->kind]);
    }
    ASSERT_HAS(g_string_append(text, "]")->str, expected);
}

static void test_bits(void)
{
    check_bits("S 4a W A 06 A 18 A P",
               "[0001 1000 Register 0x06 = 18|0··· ···· TV red/chroma in: Clamp|·00· ···· TV RGB "
               "gain: +6 dB|···1 1··· TV green/blue: Mute|···· ·000 TV video: Encoder+|]");
    check_bits("S 4a W A 06 A 1c A P", "|···· ·100 TV video: PROHIBITED!|]");
    check_bits("S 4a W A 06 A 18 N P", " = 18, unconfirmed|");
    check_bits("S 4a W A 06 A 18 N P", "TV video: Encoder|]");
    check_bits("S 4a W A 06 A Sr 4a R A 18 N P", " = 18, read|");
    check_bits("S 4a W A 06 A P", "[]");
    check_bits("S 50 W A 01 A 02 A 03 A P", "[]");
}

static MuxTxn *new_random_txn(GRand *dice, const MuxChip *chip, uint8_t address)
{
    MuxTxn *txn = mux_txn_new();
    const uint16_t number =
        chip->memory ? 0
                     : chip->registers[g_rand_int_range(dice, 0, (int)chip->n_registers)].number;
    for (int i = 0, count = g_rand_int_range(dice, 1, 3); i < count; i++) {
        MuxMessage *message = mux_txn_add(txn, address, i || g_rand_int_range(dice, 0, 5) == 0,
                                          NULL, g_rand_int_range(dice, 0, 5));
        message->address_ack = MUX_ACK_YES;
        for (size_t k = 0; k < message->length; k++) {
            message->data[k] = (uint8_t)(i || k ? g_rand_int(dice) : number);
            message->acks[k] = g_rand_int_range(dice, 0, 20) ? MUX_ACK_YES : MUX_ACK_NO;
        }
    }
    mux_txn_set_outcome_from_acks(txn);
    return txn;
}

static void describe_fully(const MuxEntry *entry, GString *out)
{
    g_autoptr(GArray) lines = mux_bits_list_lines_for_entry(entry, 4);
    mux_format_entry(entry, MUX_NO_TIME, out);
    for (guint i = 0; i < lines->len; i++) {
        const MuxBitsLine *line = &g_array_index(lines, MuxBitsLine, i);
        g_string_append_printf(out, "\n  %s %s %d", line->bits, line->text, line->kind);
    }
    g_string_append_c(out, '\n');
}

/* Whatever a chip's shape, a row reads the same from the store as it did when it came. */
static void test_every_chip_reads_the_same_later(void)
{
    g_autoptr(MuxCatalog) catalog = mux_catalog_load();
    g_autoptr(GPtrArray) chips = mux_catalog_list(catalog);
    g_autoptr(GRand) dice = g_rand_new_with_seed(2);
    g_ptr_array_add(chips, (void *)mux_catalog_find(catalog, "registers", NULL));
    for (guint i = 0; i < chips->len; i++) {
        const MuxChip *chip = chips->pdata[i];
        g_autoptr(MuxLog) log = mux_log_new();
        g_autoptr(MuxState) state = mux_state_new(chip, MUX_SOURCE_POWER_ON);
        g_autoptr(GString) first = g_string_new(NULL);
        g_autoptr(GString) later = g_string_new(NULL);
        for (int k = 0; k < 200; k++) {
            g_autoptr(MuxTxn) txn = new_random_txn(dice, chip, 0x20);
            const MuxEntry entry = { MUX_ENTRY_RAW, k, txn, NULL, chip, 0x20, state };
            mux_log_append(log, &entry);
            describe_fully(&entry, first);
            mux_observe(state, 0x20, txn, NULL, NULL);
        }
        for (uint64_t row = 0; row < mux_log_get_end(log); row++)
            describe_fully(mux_log_peek(log, row), later);
        CU_ASSERT(g_string_equal(first, later));
    }
}

const CU_TestInfo tests[] = {
    { "every chip reads the same later", test_every_chip_reads_the_same_later },
    { "keeps an entry whole", test_keeps_an_entry_whole },
    { "gives back every state", test_gives_back_every_state },
    { "twins keep their own past", test_twins_keep_their_own_past },
    { "lanes", test_lanes },
    { "the timeline never runs backwards", test_the_timeline_never_runs_backwards },
    { "a click is one row", test_a_click_is_one_row },
    { "a group says only what is news", test_a_group_says_only_what_is_news },
    { "a channel select is not the news", test_a_channel_select_is_not_the_news },
    { "a scan is one row", test_a_scan_is_one_row },
    { "absent chips are a row each", test_absent_chips_are_a_row_each },
    { "waiting is no failure", test_waiting_is_no_failure },
    { "10-bit addresses", test_ten_bit_addresses },
    { "bits by field", test_bits },
    CU_TEST_INFO_NULL,
};

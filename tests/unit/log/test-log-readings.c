/* The INA226's bus voltage (register 0x02) has steps of 1.25 mV. Its current (0x04) has steps of
 * 0.00512 / (calibration x shunt), and the description's shunt is 2 milliohms. */
#include "formats/logs/readings-csv.h"
#include "log-feed.h"
#include "log/readings.h"
#include "suite.h"

#include <math.h>

static uint64_t add_poll(Feed *feed, unsigned number, unsigned word)
{
    g_autofree char *wire = g_strdup_printf("S 45 W A %02x A Sr 45 R A %02x A %02x N P", number,
                                            word >> 8, word & 0xff);
    return feed_add(feed, MUX_ENTRY_POLL, wire);
}

static bool is_quiet(Feed *feed, unsigned number, unsigned word)
{
    return mux_log_get_info(feed->log, add_poll(feed, number, word)).flags & MUX_ROW_QUIET;
}

static void changing_numbers_are_not_news(void)
{
    g_autoptr(Feed) feed = feed_new();
    CU_ASSERT_FALSE(is_quiet(feed, 0x02, 7200));
    CU_ASSERT_TRUE(is_quiet(feed, 0x02, 7201));
    add_poll(feed, 0x05, 512);
    add_poll(feed, 0x04, 100);
    CU_ASSERT_TRUE(is_quiet(feed, 0x04, 0xff00));
    CU_ASSERT_EQUAL(mux_log_get_end(feed->log), 5);
}

static void settings_flags_and_identities_are_news(void)
{
    g_autoptr(Feed) feed = feed_new();
    const unsigned changes[][3] = { { 0x05, 512, 0 }, { 0x06, 0, 4 }, { 0xff, 0x2260, 0x2261 } };
    for (size_t i = 0; i < G_N_ELEMENTS(changes); i++) {
        add_poll(feed, changes[i][0], changes[i][1]);
        CU_ASSERT_TRUE(is_quiet(feed, changes[i][0], changes[i][1]));
        CU_ASSERT_FALSE(is_quiet(feed, changes[i][0], changes[i][2]));
    }
}

static void print_reading(const MuxReading *reading, void *text)
{
    g_string_append_printf(text, "%s=", reading->field->id);
    mux_reading_print_number(reading->field, reading->number, text);
    g_string_append_printf(text, "%s ", mux_reading_unit(reading->field));
}

static void only_known_numbers_are_readings(void)
{
    g_autoptr(Feed) feed = feed_new();
    add_poll(feed, 0x04, 100);
    feed_add(feed, MUX_ENTRY_COMMAND, "S 45 W A 05 A 02 A 00 A P");
    add_poll(feed, 0x04, 0xff9c);
    add_poll(feed, 0x02, 7201);
    feed_add(feed, MUX_ENTRY_POLL, "S 45 W A 02 A Sr 45 R A 1c N P");
    feed_add(feed, MUX_ENTRY_POLL, "S 45 W N P");
    add_poll(feed, 0x06, 0x0010);
    g_autoptr(GString) text = g_string_new(NULL);
    for (uint64_t row = 0; row < mux_log_get_end(feed->log); row++)
        mux_entry_find_readings(mux_log_peek(feed->log, row), print_reading, text);
    ASSERT_TEXT(text->str, "current=-0.5A bus_voltage=9.00125V alert=1 ready=0 overflow=0 ");
}

static void the_csv_loses_no_sample(void)
{
    g_autoptr(Feed) feed = feed_new();
    const MuxChip *chip = mux_catalog_find(feed->catalog, "ina226", NULL);
    g_autoptr(MuxReadingsCsv) csv = mux_readings_csv_new();
    mux_readings_csv_add_column(csv, "a,\"b", mux_chip_find_status_field(chip, "current", NULL));
    mux_readings_csv_add_column(csv, "=c", mux_chip_find_status_field(chip, "alert", NULL));
    g_autoptr(GString) text = g_string_new(NULL);
    mux_readings_csv_print_header(csv, text);
    mux_readings_csv_add(csv, 0, -500000, 0.0000005, text);
    mux_readings_csv_add(csv, 0, 0, 100, text);
    mux_readings_csv_add(csv, 1, 1000, 1, text);
    mux_readings_csv_add(csv, 0, 1000000000, -0.0, text);
    mux_readings_csv_add(csv, 1, 2000000000, 0, text);
    mux_readings_csv_finish(csv, text);
    mux_readings_csv_print_row(csv, MUX_READINGS_NO_TIME, (const double[]){ NAN, 1 }, text);
    ASSERT_TEXT(text->str, "time (s),\"a,\"\"b.current (A)\",'=c.alert\n"
                           "-0.000500,0.0000005,\n"
                           "0.000000,100,1\n"
                           "1.000000,0,\n"
                           "2.000000,,0\n"
                           ",,1\n");
}

const CU_TestInfo tests[] = {
    { "changing numbers are not news", changing_numbers_are_not_news },
    { "settings, flags and identities are news", settings_flags_and_identities_are_news },
    { "only known numbers are readings", only_known_numbers_are_readings },
    { "the CSV loses no sample", the_csv_loses_no_sample },
    CU_TEST_INFO_NULL,
};

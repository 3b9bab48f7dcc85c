/* The spare pins of an FTDI adapter, edge by edge, on the rig. */
#include "suite.h"

#include "formats/scripts/script.h"
#include "ftdi/controller.h"

#include <glib/gstdio.h>

enum { D3 = 3, D4, D5, D6, D7, C0, C1, C5 = 13, C6, C7 };

static const char *const models[] = { "ft232h", "ft2232h" };

/* The target at 0x4b has no power while C6 is low. */
static MuxBus *open_bus(const char *model)
{
    g_autofree char *folder = suite_path(".");
    g_setenv("RIG_OUT", folder, TRUE);
    g_setenv("RIG_TARGETS", "4a:reg,4b:reg:77", TRUE);
    g_setenv("RIG_HOLDS", "4b:C6=low", TRUE);
    g_setenv("RIG_MODEL", model, TRUE);
    g_unsetenv("RIG_FAULT");
    MuxLink *link = mux_link_open("ftdi:RIG00001", NULL);
    CU_ASSERT_PTR_NOT_NULL_FATAL(link);
    MuxBus *bus = mux_controller_new(mux_engine_new(link, NULL));
    g_free(mux_bus_take_notice(bus));
    return bus;
}

static void drive(MuxBus *bus, uint8_t pin, MuxDrive how)
{
    CU_ASSERT(bus->class->drive_pin(bus, pin, how, NULL));
}

/* Checks the edges since the last check: "D5=low C5=high". */
static void assert_edges(const char *expected)
{
    g_autofree char *path = suite_path("pins.txt");
    g_autofree char *text = NULL;
    g_file_get_contents(path, &text, NULL, NULL);
    g_unlink(path);
    g_autoptr(GRegex) line = g_regex_new("\\d+\\t(\\w+)\\t(\\w+)\\n", 0, 0, NULL);
    g_autofree char *edges = g_regex_replace(line, text ? text : "", -1, 0, "\\1=\\2 ", 0, NULL);
    ASSERT_TEXT(g_strchomp(edges), expected);
}

static MuxTxn *run(MuxBus *bus, const char *words)
{
    g_autoptr(MuxScript) script = mux_script_parse_words((const char *[]){ words, NULL }, NULL);
    mux_bus_run(bus, script->batch, NULL, NULL);
    return mux_txn_copy(script->batch->pdata[0]);
}

static void assert_outcome(MuxBus *bus, const char *words, MuxOutcome expected)
{
    g_autoptr(MuxTxn) txn = run(bus, words);
    CU_ASSERT_EQUAL(txn->outcome, expected);
}

static void test_each_model_lists_its_pins(void)
{
    static const struct {
        const char *model;
        uint16_t pins;
    } cases[] = {
        { .model = "ft232h", .pins = 0xfff8 },   { .model = "ft2232h", .pins = 0xfff8 },
        { .model = "ft232hp", .pins = 0xfff8 },  { .model = "ft4232h", .pins = 0x00f8 },
        { .model = "ft4232ha", .pins = 0x00f8 },
    };
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(MuxBus) bus = open_bus(cases[i].model);
        CU_ASSERT_EQUAL(bus->spare_pins, cases[i].pins);
        uint16_t levels = 0;
        CU_ASSERT(bus->class->read_pins(bus, &levels, NULL));
        CU_ASSERT_EQUAL(levels, cases[i].pins & ~(1U << C7));
    }
    assert_edges("");
}

static void test_every_change_is_one_edge(void)
{
    /* It goes from each of the three to each other. */
    static const MuxDrive drives[] = { MUX_DRIVE_HIGH, MUX_DRIVE_INPUT, MUX_DRIVE_LOW,
                                       MUX_DRIVE_HIGH, MUX_DRIVE_LOW,   MUX_DRIVE_INPUT };
    for (size_t m = 0; m < G_N_ELEMENTS(models); m++) {
        g_autoptr(MuxBus) bus = open_bus(models[m]);
        for (uint8_t pin = D3; pin < MUX_N_ADAPTER_PINS; pin++) {
            for (size_t i = 0; i < G_N_ELEMENTS(drives); i++) {
                drive(bus, pin, drives[i]);
                drive(bus, pin, drives[i]);
                g_autofree char *edge =
                    g_strconcat(mux_adapter_pin_name(pin), "=", mux_drive_name(drives[i]), NULL);
                assert_edges(edge);
            }
        }
    }
}

static void test_pins_stay_through_traffic_and_faults(void)
{
    static const char *const faults[] = { "stretch=300", "sda-low", "scl-low", "unpowered" };
    for (size_t m = 0; m < G_N_ELEMENTS(models); m++) {
        MuxBus *bus = open_bus(models[m]);
        drive(bus, D5, MUX_DRIVE_HIGH);
        drive(bus, D6, MUX_DRIVE_LOW);
        drive(bus, C5, MUX_DRIVE_HIGH);
        assert_edges("D5=high D6=low C5=high");

        assert_outcome(bus, "w3@0x4a 0 0xff 0", MUX_OUTCOME_DONE);
        mux_bus_set_speed(bus, MUX_SPEED_FAST, NULL);
        assert_outcome(bus, "w1@0x4a 0 r4", MUX_OUTCOME_DONE);
        assert_outcome(bus, "w1@0x11 0", MUX_OUTCOME_NACK);
        for (size_t i = 0; i < G_N_ELEMENTS(faults); i++) {
            g_setenv("RIG_FAULT", faults[i], TRUE);
            assert_outcome(bus, "w2@0x4a 0 1", MUX_OUTCOME_FAULT);
            g_setenv("RIG_FAULT", "let-go", TRUE);
            assert_outcome(bus, "w1@0x4a 0 r1", MUX_OUTCOME_DONE);
        }
        assert_edges("");

        mux_bus_free(bus);
        assert_edges("D5=input D6=input C5=input");
    }
}

static void test_inputs_are_read(void)
{
    g_autoptr(MuxBus) bus = open_bus("ft232h");
    g_autofree char *inputs = suite_path("inputs");
    g_file_set_contents(inputs, "D7=low C0=low C7=high", -1, NULL);
    uint16_t levels = 0;
    CU_ASSERT(bus->class->read_pins(bus, &levels, NULL));
    CU_ASSERT_EQUAL(levels, 0xfe78);
    g_unlink(inputs);
    assert_edges("");
}

static void test_a_pin_powers_a_target(void)
{
    g_autoptr(MuxBus) bus = open_bus("ft232h");
    assert_outcome(bus, "w2@0x4b 0 0x12", MUX_OUTCOME_DONE);
    drive(bus, C6, MUX_DRIVE_LOW);
    assert_outcome(bus, "w1@0x4b 0 r1", MUX_OUTCOME_NACK);
    drive(bus, C6, MUX_DRIVE_INPUT);
    g_autoptr(MuxTxn) read = run(bus, "w1@0x4b 0 r1");
    CU_ASSERT_EQUAL(read->messages[1].data[0], 0x77);
    assert_edges("C6=low C6=input");
}

static void test_a_pin_with_another_use_gives_one_notice(void)
{
    MuxBus *bus = open_bus("ft232h");
    drive(bus, D5, MUX_DRIVE_LOW);
    drive(bus, C1, MUX_DRIVE_INPUT);
    CU_ASSERT_PTR_NULL(mux_bus_take_notice(bus));
    drive(bus, D4, MUX_DRIVE_LOW);
    drive(bus, D4, MUX_DRIVE_HIGH);
    g_autofree char *notice = mux_bus_take_notice(bus);
    ASSERT_HAS(notice, "may drive D4 by itself while it is a serial port");
    CU_ASSERT_PTR_NULL(mux_bus_take_notice(bus));
    mux_bus_free(bus);
    assert_edges("D5=low D4=low D4=high D4=input D5=input");
}

static void test_an_unplug_lets_go(void)
{
    g_autoptr(MuxBus) bus = open_bus("ft232h");
    drive(bus, C5, MUX_DRIVE_LOW);
    g_autofree char *unplugged = suite_path("unplugged");
    g_file_set_contents(unplugged, "", 0, NULL);
    g_autoptr(GError) error = NULL;
    CU_ASSERT_FALSE(bus->class->drive_pin(bus, C5, MUX_DRIVE_HIGH, &error));
    ASSERT_ERROR(error, MUX_ERROR_GONE, "unplugged");
    g_unlink(unplugged);
    assert_edges("C5=low C5=input");
}

const CU_TestInfo tests[] = {
    { "each model lists its pins", test_each_model_lists_its_pins },
    { "every change is one edge", test_every_change_is_one_edge },
    { "pins stay through traffic and faults", test_pins_stay_through_traffic_and_faults },
    { "inputs are read", test_inputs_are_read },
    { "a pin powers a target", test_a_pin_powers_a_target },
    { "a pin with another use gives one notice", test_a_pin_with_another_use_gives_one_notice },
    { "an unplug lets go", test_an_unplug_lets_go },
    CU_TEST_INFO_NULL,
};

/* The bytes are from the TCA9555's register tables: inputs 0x00, levels 0x02, inversion 0x04 and
 * directions 0x06, each a pair. A direction bit of 1 is an input. */
#include "chip/catalog.h"
#include "chip/pins.h"
#include "suite.h"

static size_t find(const MuxState *state, unsigned number)
{
    return (size_t)mux_chip_find_register(mux_state_get_chip(state), 0, number);
}

static void pins_are_found_by_id(void)
{
    g_autoptr(MuxCatalog) catalog = mux_catalog_load();
    const MuxChip *chip = mux_catalog_find(catalog, "tca9555", NULL);
    g_auto(GStrv) ids = mux_chip_list_pins(chip);
    CU_ASSERT_EQUAL(g_strv_length(ids), 16);
    CU_ASSERT_STRING_EQUAL(mux_chip_find_pin(chip, "P17", NULL), "p17");
    CU_ASSERT_STRING_EQUAL(mux_chip_pin_get_input_status_field(chip, "p17")->id, "p17_pin");
    CU_ASSERT_PTR_NULL(mux_chip_find_pin(chip, "p08", NULL));
    CU_ASSERT_PTR_NULL(mux_chip_find_pin(mux_catalog_find(catalog, "adg728", NULL), "s1", NULL));
}

static void setting_a_pin_touches_no_other(void)
{
    static const struct {
        MuxDrive drive;
        uint32_t levels, directions;
    } cases[] = {
        { .drive = MUX_DRIVE_LOW, .levels = 0xa1, .directions = 0x0b },
        { .drive = MUX_DRIVE_HIGH, .levels = 0xa5, .directions = 0x0b },
        { .drive = MUX_DRIVE_INPUT, .levels = 0xa5, .directions = 0x0f },
    };
    g_autoptr(MuxCatalog) catalog = mux_catalog_load();
    const MuxChip *chip = mux_catalog_find(catalog, "tca9555", NULL);
    g_autoptr(MuxState) start = mux_state_new(chip, MUX_SOURCE_UNKNOWN);
    MuxDrive drive = MUX_DRIVE_INPUT;
    CU_ASSERT_FALSE(mux_chip_pin_get_drive(start, "p12", &drive, NULL));
    mux_state_set_register(start, find(start, 0x03), 0xa5, MUX_SOURCE_READ);
    mux_state_set_register(start, find(start, 0x07), 0x0f, MUX_SOURCE_READ);
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(MuxPatch) patch = mux_patch_new(chip);
        mux_chip_pin_set_drive(patch, "p12", cases[i].drive);
        g_autoptr(MuxState) state = mux_patch_get_resulting_state(patch, start);
        CU_ASSERT_EQUAL(mux_state_get_register(state, find(state, 0x03)), cases[i].levels);
        CU_ASSERT_EQUAL(mux_state_get_register(state, find(state, 0x07)), cases[i].directions);
        CU_ASSERT(mux_chip_pin_get_drive(state, "p12", &drive, NULL) && drive == cases[i].drive);
    }
}

static void a_level_has_the_inversion_undone(void)
{
    g_autoptr(MuxCatalog) catalog = mux_catalog_load();
    const MuxChip *chip = mux_catalog_find(catalog, "tca9555", NULL);
    g_autoptr(MuxState) state = mux_state_new(chip, MUX_SOURCE_POWER_ON);
    bool is_high = false;
    CU_ASSERT_FALSE(mux_chip_pin_get_level(state, "p03", &is_high));
    mux_state_set_register(state, find(state, 0x00), 0x08, MUX_SOURCE_READ);
    CU_ASSERT(mux_chip_pin_get_level(state, "p03", &is_high) && is_high);
    mux_state_set_register(state, find(state, 0x04), 0x08, MUX_SOURCE_READ);
    CU_ASSERT(mux_chip_pin_get_level(state, "p03", &is_high) && !is_high);
    mux_state_set_register(state, find(state, 0x04), 0x08, MUX_SOURCE_UNKNOWN);
    CU_ASSERT_FALSE(mux_chip_pin_get_level(state, "p03", &is_high));
}

const CU_TestInfo tests[] = {
    { "pins are found by id", pins_are_found_by_id },
    { "setting a pin touches no other", setting_a_pin_touches_no_other },
    { "a level has the inversion undone", a_level_has_the_inversion_undone },
    CU_TEST_INFO_NULL,
};

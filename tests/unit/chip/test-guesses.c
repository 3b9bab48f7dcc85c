/* The warning of bits that a write guesses at. */
#include "chip/guesses.h"
#include "fake/shorthand.h"
#include "plan-text.h"
#include "suite.h"

#define FIELDS \
    "write: register\nfields: {a: {register: 1, bits: 3:1}, b: {register: 2, bits: 6:0}}\n"

static const char *warn(const MuxChip *chip, MuxSource source, const MuxPatch *patch)
{
    const MuxState *before = state_of(chip, source, "");
    g_autoptr(GPtrArray) writes = mux_plan_build(before, ADDRESS, patch, 0, NULL);
    g_autofree char *warning = mux_guesses_describe_bits_outside_fields(before, ADDRESS, writes);
    return g_intern_string(warning ? warning : "");
}

static const char *warn_at(const char *description, MuxSource source, const char *settings)
{
    const MuxChip *chip = chip_described(description);
    return warn(chip, source, patch_of(chip, settings));
}

static void the_warning_names_the_bits(void)
{
    ASSERT_HAS(warn_at(HEAD FIELDS, MUX_SOURCE_POWER_ON, "a=1"),
               "no field: bits 7:4, 0 of register 0x01\n");
    ASSERT_HAS(warn_at(HEAD FIELDS, MUX_SOURCE_UNKNOWN, "a=1 b=1"),
               "of register 0x01; bit 7 of register 0x02\n");
    ASSERT_HAS(warn_at(HEAD FIELDS "registers: {1: {unused: 0xf0}}\n", MUX_SOURCE_POWER_ON, "a=1"),
               "no field: bit 0 of register 0x01\n");
}

static void known_bits_are_no_guess(void)
{
    ASSERT_TEXT(warn_at(HEAD FIELDS, MUX_SOURCE_SENT, "a=1"), "");
    ASSERT_TEXT(warn_at(HEAD FIELDS, MUX_SOURCE_REMEMBERED, "a=1"), "");
    ASSERT_TEXT(warn_at(HEAD FIELDS "readable: true\n", MUX_SOURCE_POWER_ON, "a=1"), "");
    ASSERT_TEXT(warn_at(HEAD FIELDS "write_all: true\n", MUX_SOURCE_POWER_ON, "a=1"), "");
}

static void shipped_chips_cover_the_registers_that_they_write(void)
{
    const char *const ids[] = { "adg792a", "ltc1380", "tda7439", "wm8960" };
    for (size_t i = 0; i < G_N_ELEMENTS(ids); i++) {
        const MuxChip *chip = chip_named(ids[i]);
        g_autoptr(MuxPatch) everything = mux_patch_new_power_on(chip);
        ASSERT_TEXT(warn(chip, MUX_SOURCE_POWER_ON, everything), "");
    }
}

const CU_TestInfo tests[] = {
    { "the warning names the bits", the_warning_names_the_bits },
    { "known bits are no guess", known_bits_are_no_guess },
    { "shipped chips cover the registers that they write",
      shipped_chips_cover_the_registers_that_they_write },
    CU_TEST_INFO_NULL,
};

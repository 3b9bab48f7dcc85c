/* States and patches: converted, parsed, and made from a register. */
#include "chip/observe.h"
#include "chip/route.h"
#include "fake/shorthand.h"
#include "plan-text.h"
#include "suite.h"

static void a_state_and_a_patch_follow_another_description(void)
{
    const MuxChip *old =
        chip_described(HEAD "write: register\nfields: {out: {register: 1, bits: 1:0}}\n");
    const MuxChip *new =
        chip_described(HEAD "write: register\nstretch: true\nfields:\n"
                            "  first: {register: 0, bits: 0}\n  out: {register: 1, bits: 1:0}\n");
    MuxState *state = state_of(old, MUX_SOURCE_POWER_ON, "");
    hear(state, "S 30 W A 01 A 02 A P");
    g_autoptr(MuxState) converted = mux_state_convert_to_description(state, new);
    ASSERT_TEXT(state_text(converted), "00~ 02=");
    g_autoptr(MuxPatch) patch = mux_patch_convert_to_description(patch_of(old, "out=3"), new, NULL);
    g_autoptr(GPtrArray) batch = mux_plan_build(converted, ADDRESS, patch, 0, NULL);
    ASSERT_TEXT(bytes_of(batch), "01 03");
    CU_ASSERT(((const MuxTxn *)batch->pdata[0])->wait_for_clock);
    CU_ASSERT_PTR_NULL(mux_patch_convert_to_description(patch_of(new, "first=on"), old, NULL));
}

static void a_released_state_cell_still_reads(void)
{
    const MuxChip *chip = chip_named("max4397");
    g_autoptr(MuxState) state =
        mux_state_parse(chip, "remembered 00=47 01=0f sent 06=18 status 00=c0 pointer=0e", NULL);
    ASSERT_TEXT(state_text(state), "47~ 0f~ 18= 20? 07? 00? 00?");
    ASSERT_TEXT(value_of(state, "thermal"), "ok");
    for (const char *const *bad =
             (const char *const[]){ "sent 06=1", "sent 06", "junk", "sent =18", NULL };
         *bad; bad++)
        CU_ASSERT_PTR_NULL(mux_state_parse(chip, *bad, NULL));
}

static void a_patch_unblocks_and_takes_a_register(void)
{
    const MuxChip *chip = chip_named("max4397");
    MuxPatch *patch = patch_of(chip, "tv_video=enc en_tv_rc=off");
    mux_patch_add_settings_that_clear_blockers(patch, state_of(chip, MUX_SOURCE_READ, ""));
    ASSERT_TEXT(text_of(patch), "tv_video=enc en_tv_cvbs=on en_tv_rc=off");

    const MuxState *state = state_of(chip, MUX_SOURCE_READ, "");
    patch = patch_of(chip, "");
    CU_ASSERT_FALSE(mux_patch_set_register(patch, state, 2, 0x1c, NULL));
    CU_ASSERT_FALSE(mux_patch_set_register(patch, state, 1, 0x1f, NULL));
    CU_ASSERT(mux_patch_set_register(patch, state, 1, 0x41, NULL));
    ASSERT_TEXT(text_of(patch), "tv_audio=vcr vcr_audio=enc vcr_volume=6db");
    g_autoptr(MuxTxn) txn = txn_of("S 4a W A 01 A 41 A P");
    g_autoptr(MuxPatch) written = mux_observe_get_written(state, 0x4a, txn);
    CU_ASSERT(mux_patch_equal(written, patch));
}

const CU_TestInfo tests[] = {
    { "a state and a patch follow another description",
      a_state_and_a_patch_follow_another_description },
    { "a released state cell still reads", a_released_state_cell_still_reads },
    { "a patch unblocks and takes a register", a_patch_unblocks_and_takes_a_register },
    CU_TEST_INFO_NULL,
};

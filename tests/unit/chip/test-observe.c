/* What a finished transaction does to the known state. */
#include "chip/observe.h"
#include "fake/shorthand.h"
#include "suite.h"

static void hear(const MuxChip *chip, MuxState *state, const char *wire)
{
    g_autoptr(MuxTxn) txn = txn_of(wire);
    mux_observe(state, chip->addresses[0], txn, NULL, NULL);
}

static const char *after(const char *id, const char *wire)
{
    const MuxChip *chip = chip_named(id);
    MuxState *state = state_of(chip, MUX_SOURCE_POWER_ON, "");
    hear(chip, state, wire);
    return state_text(state);
}

static void acknowledged_bytes_are_sent(void)
{
    ASSERT_TEXT(after("mm1630", "S 48 W A 37 A 00 A 26 A 00 A P"), "37= 00= 26= 00=");
    ASSERT_TEXT(after("max4397", "S 4a W A 06 A 18 A P"), "47~ 0f~ 18= 20~ 07~ 00~ 00~");
    ASSERT_TEXT(after("lv71081e", "S 48 W A 04 A 08 A 83 A P"), "00~ 52~ e2~ 08= 83= 51~ ff~ 3f~");
}

static void other_traffic_changes_nothing(void)
{
    ASSERT_TEXT(after("mm1519", "S 4b W A 60 A 40 A P"), "00~ 00~");
    ASSERT_TEXT(after("mm1519", "S 4a W N 60 N 40 N P"), "00~ 00~");
    ASSERT_TEXT(after("mm1519", "S 4a W A P"), "00~ 00~");

    const MuxChip *chip = chip_named("mm1519");
    MuxState *state = state_of(chip, MUX_SOURCE_SENT, "");
    g_autoptr(MuxTxn) held_back = txn_of("S 4a W - 60 - 40 - P");
    held_back->outcome = MUX_OUTCOME_PENDING;
    mux_observe(state, 0x4a, held_back, NULL, NULL);
    ASSERT_TEXT(state_text(state), "00= 00=");
}

static void a_nack_leaves_the_rest_old_or_unknown(void)
{
    ASSERT_TEXT(after("mm1630", "S 48 W A 37 A 01 N 00 N 10 N P"), "37= 00? 00~ 00?");
    ASSERT_TEXT(after("mm1630", "S 48 W A 37 A 01 N P"), "37= 00? 00~ 00~");
    ASSERT_TEXT(after("lv71081e", "S 48 W A 01 A 01 A 52 A 62 N 08 N 80 N P"),
                "01= 52= e2? 88? 80~ 51~ ff~ 3f~");
    ASSERT_TEXT(after("max4397", "S 4a W A 06 N 18 N P"), "47~ 0f~ 1f~ 20~ 07~ 00~ 00~");
}

static void a_byte_taken_after_a_nack_may_be_anywhere(void)
{
    ASSERT_TEXT(after("mm1630", "S 48 W A 37 A 01 N 26 A P"), "37? 00? 00? 00?");
    ASSERT_TEXT(after("max4397", "S 4a W A 06 N 18 A P"), "47? 0f? 1f? 20? 07? 00? 00?");
}

static void a_fault_or_a_blind_nack_confirms_nothing(void)
{
    ASSERT_TEXT(after("mm1519", "S 4a W A 60 A 00 A"), "00? 00~");
    ASSERT_TEXT(after("mm1519", "S 4a W - 60 - 40 - P"), "00? 00?");
    ASSERT_TEXT(after("max4397", "S 4a W A 06 A Sr 4a R A 00 N"), "47~ 0f~ 1f~ 20~ 07~ 00~ 00~");
}

static void undocumented_bytes_make_unknown_what_they_may_reach(void)
{
    ASSERT_TEXT(after("mm1519", "S 4a W A 60 A 40 A 11 A P"), "60? 40?");
    ASSERT_TEXT(after("max4397", "S 4a W A 06 A 18 A 00 A P"), "47~ 0f~ 18? 20? 07~ 00~ 00~");
    ASSERT_TEXT(after("max4397", "S 4a W A 03 A 18 A P"), "47~ 0f~ 1f~ 20~ 07~ 00~ 00~");
    ASSERT_TEXT(after("lv71081e", "S 48 W A 08 A 00 A 11 A P"), "00? 52? e2? 88? 80? 51? ff? 00?");
}

static void a_read_goes_by_the_pointer(void)
{
    ASSERT_TEXT(after("max4397", "S 4a W A 06 A Sr 4a R A 18 N P"), "47~ 0f~ 18! 20~ 07~ 00~ 00~");
    ASSERT_TEXT(after("max4397", "S 4a R A 18 N P"), "47~ 0f~ 1f~ 20~ 07~ 00~ 00~");
    ASSERT_TEXT(after("max4397", "S 4a W A 06 A Sr 4a R N ff N P"), "47~ 0f~ 1f~ 20~ 07~ 00~ 00~");

    const MuxChip *chip = chip_named("max4397");
    MuxState *state = state_of(chip, MUX_SOURCE_POWER_ON, "");
    hear(chip, state, "S 4a W A 0d A P");
    hear(chip, state, "S 4a R A 04 N P");
    hear(chip, state, "S 4a R A 55 N P");
    ASSERT_TEXT(state_text(state), "47~ 0f~ 1f~ 20~ 07~ 00~ 04!");
}

static const char *value_of(const MuxChip *chip, const MuxState *state, const char *id)
{
    const MuxValue *value = mux_state_get_value(state, field_named(chip, id));
    return value ? value->id : "none";
}

static void status_is_kept_apart(void)
{
    const MuxChip *chip = chip_named("mm1519");
    MuxState *state = state_of(chip, MUX_SOURCE_POWER_ON, "");
    hear(chip, state, "S 4a R A 91 A 4a N P");
    ASSERT_TEXT(state_text(state), "00~ 00~");
    ASSERT_TEXT(value_of(chip, state, "out1_lines"), "1080");
    ASSERT_TEXT(value_of(chip, state, "out2_aspect"), "letterbox");
    ASSERT_TEXT(value_of(chip, state, "video1_plug"), "none");

    chip = chip_named("max4397");
    state = state_of(chip, MUX_SOURCE_READ, "vcr_function=hiz");
    hear(chip, state, "S 4a W A 0e A Sr 4a R A 44 N P");
    ASSERT_TEXT(value_of(chip, state, "thermal"), "shutdown");
    CU_ASSERT(mux_state_status_is_valid(state, field_named(chip, "vcr_function_in")));
    CU_ASSERT_FALSE(mux_state_status_is_valid(state, field_named(chip, "tv_function_in")));
}

static void a_field_is_as_weak_as_its_weakest_register(void)
{
    const MuxChip *chip = chip_named("lv71081e");
    MuxState *state = state_of(chip, MUX_SOURCE_POWER_ON, "");
    const MuxField *sv16 = field_named(chip, "sv16");
    ASSERT_TEXT(value_of(chip, state, "sv3"), "none");
    hear(chip, state, "S 48 W A 03 A 62 A P");
    ASSERT_TEXT(mux_source_name(mux_state_get_source(state, sv16)), "assumed");
    hear(chip, state, "S 48 W A 02 A d2 N P");
    ASSERT_TEXT(value_of(chip, state, "sv16"), "none");
    hear(chip, state, "S 48 W A 02 A d2 A P");
    ASSERT_TEXT(mux_source_name(mux_state_get_source(state, sv16)), "sent");
    ASSERT_TEXT(value_of(chip, state, "sv16"), "clamp");
}

static void a_write_puts_optional_groups_in_use(void)
{
    const MuxChip *chip = chip_named("lv7109e");
    MuxState *state = state_of(chip, MUX_SOURCE_POWER_ON, "");
    hear(chip, state, "S 48 W A 04 A 08 A P");
    CU_ASSERT_FALSE(mux_state_uses_optional_registers(state));
    hear(chip, state, "S 48 W A 01 A 01 A P");
    CU_ASSERT(mux_state_uses_optional_registers(state));
}

const CU_TestInfo tests[] = {
    { "acknowledged bytes are sent", acknowledged_bytes_are_sent },
    { "other traffic changes nothing", other_traffic_changes_nothing },
    { "a NACK leaves the rest old or unknown", a_nack_leaves_the_rest_old_or_unknown },
    { "a byte taken after a NACK may be anywhere", a_byte_taken_after_a_nack_may_be_anywhere },
    { "a fault or a blind NACK confirms nothing", a_fault_or_a_blind_nack_confirms_nothing },
    { "undocumented bytes make unknown what they may reach",
      undocumented_bytes_make_unknown_what_they_may_reach },
    { "a read goes by the pointer", a_read_goes_by_the_pointer },
    { "status is kept apart", status_is_kept_apart },
    { "a field is as weak as its weakest register", a_field_is_as_weak_as_its_weakest_register },
    { "a write puts optional groups in use", a_write_puts_optional_groups_in_use },
    CU_TEST_INFO_NULL,
};

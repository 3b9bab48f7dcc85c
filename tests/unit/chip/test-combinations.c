/* Where two features of a description meet. Expected bytes are worked out from the manual. */
#include "chip/observe.h"
#include "fake/shorthand.h"
#include "plan-text.h"
#include "suite.h"

#define STAGED                                                                            \
    HEAD "write: register\nreadable: true\nfields:\n  volume: {register: 1, bits: 3:0}\n" \
         "  mute: {register: 1, bits: 4}\n"

static const char *act(const MuxState *known)
{
    g_autoptr(GPtrArray) batch =
        mux_plan_action(known, ADDRESS, mux_state_get_chip(known)->actions);
    return bytes_of(batch);
}

static void a_staged_register_keeps_what_was_read(void)
{
    const MuxChip *chip = chip_described(STAGED "commits: [{registers: 1, write: {bits: 7}}]\n");
    MuxState *state = state_of(chip, MUX_SOURCE_POWER_ON, "");
    hear(state, "S 30 W A 01 A Sr 30 R A 49 N P");
    ASSERT_TEXT(plan_with(state, "mute=on", 0), "01 d9");
    CU_ASSERT_PTR_NULL(mux_state_get_value(state, field_named(chip, "volume")));
    ASSERT_TEXT(reads_back(chip, "mute=on"), "01 r1");

    /* Reading what we staged ourselves does not put it in force. */
    state = state_of(chip, MUX_SOURCE_SENT, "");
    hear(state, "S 30 W A 01 A 09 A P");
    hear(state, "S 30 W A 01 A Sr 30 R A 09 N P");
    ASSERT_TEXT(plan_with(state, "mute=on", 0), "01 90");
}

static void bits_with_no_field_do_not_come_from_the_live_register(void)
{
    const MuxChip *chip =
        chip_described(STAGED "commits: [{registers: 1, live: 9, write: {bits: 7}}]\n");
    MuxState *state = state_of(chip, MUX_SOURCE_POWER_ON, "");
    hear(state, "S 30 W A 01 A Sr 30 R A 49 N P");
    hear(state, "S 30 W A 09 A Sr 30 R A 29 N P");
    ASSERT_TEXT(plan_with(state, "mute=on", 0), "01 d9");
}

static void a_commit_makes_nothing_prohibited(void)
{
    const MuxChip *chip = chip_described(
        HEAD "write: register\nfields: {f$n: {repeat: 0-2, register: $n, bits: 0}}\n"
             "commits: [{registers: 2, when: f0=on, write: {register: 8, bits: 0}}]\n"
             "prohibited: [{when: [f0=on, f1=on]}]\n");
    ASSERT_TEXT(plan(chip, MUX_SOURCE_READ, "", "f2=on"), "00 01 | 02 01 | 08 01");
    ASSERT_HAS(plan(chip, MUX_SOURCE_READ, "f1=on", "f0=off f2=on"), "in a prohibited state");

    /* The commit's register is not known, and at power-on has f0 off. */
    chip =
        chip_described(HEAD "write: register\nfields: {f$n: {repeat: 0-2, register: $n, bits: 0}}\n"
                            "commits: [{registers: 2, write: {register: 0, bits: 7}}]\n"
                            "prohibited: [{when: [f0=off, f1=on]}]\n");
    ASSERT_HAS(plan(chip, MUX_SOURCE_UNKNOWN, "", "f2=on"), "in a prohibited state");
}

static void the_second_bank_is_never_sent(void)
{
    const MuxChip *chip = chip_described(
        HEAD "write: register\nwrite_all: true\nfields: {out: {register: 1, bits: 0}}\ncommits:\n"
             "  - {registers: 1, write: {register: 8, bits: 0}}\n"
             "  - {registers: 1, from: 2, write: {register: 8, bits: 1}}\n");
    ASSERT_TEXT(plan(chip, MUX_SOURCE_POWER_ON, "", "out=on"), "01 01 | 08 01");
}

static void muting_and_starting_up_break_before_they_make(void)
{
#define ROW                                                                  \
    HEAD "write: register\nfields:\n  mute: {register: 0, bits: 7}\n"        \
         "  gain: {register: 2, bits: 0}\n  power: {register: 0, bits: 6}\n" \
         "  row: {route: m, register: 0, bits: 1:0, any_of: [a, b], power_on: a}\n"
#define QUIET "quiet_changes: [{field: gain, through: mute=on}]\n"
    ASSERT_TEXT(plan(chip_described(ROW QUIET), MUX_SOURCE_READ, "", "gain=on row=b"),
                "00 81 | 00 80 | 00 82, 02 01 | 00 02");
    ASSERT_TEXT(plan(chip_described(ROW QUIET "write_last: power\n"), MUX_SOURCE_READ, "",
                     "gain=on power=on"),
                "00 81 | 02 01 | 00 c1 | 00 41");
    ASSERT_TEXT(plan(chip_described(ROW "startup: [row=b]\n"), MUX_SOURCE_READ, "", "gain=on"),
                "00 00 | 00 02 | 02 01");
}

static void a_commanded_bus_switch_opens_first(void)
{
    const MuxChip *chip = chip_described(
        HEAD "write: block\nchannels: bus\nfields:\n  bus:\n    route: m\n"
             "    any_of: {ch$n: {repeat: 0-1, command: {register: 0, value: $n * 2 + code}}}\n");
    ASSERT_TEXT(
        plan_with(state_of(chip, MUX_SOURCE_SENT, "bus=ch1"), "bus=ch0", MUX_PLAN_TOUCHED_ONLY),
        "02 | 01");
}

static void what_is_written_along_is_not_guessed(void)
{
    const MuxChip *chip =
        chip_described(HEAD "write: block\nreadable: true\nregisters: {1: {clears_on_read: true}}\n"
                            "fields: {f$n: {repeat: 0-1, register: $n, bits: 7:0}}\n");
    ASSERT_TEXT(reads_before(state_of(chip, MUX_SOURCE_POWER_ON, ""), "f0=1", 0), "r2");
    ASSERT_TEXT(reads_before(state_of(chip, MUX_SOURCE_SENT, ""), "f0=1", 0), "r1");

    chip = chip_described(HEAD "write: register\nreadable: true\n"
                               "fields: {f$n: {repeat: 0-2, register: $n, bits: 0}}\n"
                               "commits: [{registers: 2, write: {register: 0, bits: 7}}]\n"
                               "prohibited: [{when: [f0=off, f1=on]}]\n");
    ASSERT_TEXT(reads_before(state_of(chip, MUX_SOURCE_POWER_ON, ""), "f2=on", 0),
                "00 r1, 01 r1, 02 r1");
}

static void only_the_inputs_that_were_written_count_as_sent(void)
{
    const MuxChip *chip = chip_described(
        HEAD "write: register\nreadable: true\nfields:\n"
             "  row: {route: m, any_of: {i$n: {repeat: 0-1, register: $n, bits: 0}}}\n");
    g_autoptr(MuxTxn) txn = txn_of("S 30 W A 00 A 01 A P");
    g_autoptr(MuxPatch) written =
        mux_observe_get_written(state_of(chip, MUX_SOURCE_POWER_ON, ""), ADDRESS, txn);
    CU_ASSERT(mux_patch_equal(written, patch_of(chip, "row+=i0")));
}

static void a_block_may_hold_a_reset(void)
{
    const MuxChip *chip = chip_described(
        HEAD "write: block\nfields: {a: {register: 0, bits: 0}, b: {register: 2, bits: 0}}\n"
             "actions: {reset: {write: {register: 1, value: 0x5a}, resets: true}}\n");
    MuxState *state = state_of(chip, MUX_SOURCE_POWER_ON, "");
    hear(state, "S 30 W A 01 A 00 A 01 A P");
    CU_ASSERT_EQUAL(mux_state_get_source(state, field_named(chip, "a")), MUX_SOURCE_SENT);
    ASSERT_TEXT(act(state), "01 5a 00");
}

static void an_action_sends_only_its_own_writes(void)
{
    const MuxChip *chip = chip_described(
        HEAD "write: register\nregisters: {1: 0x33}\nactions:\n"
             "  go: {write: {register: 1, bits: 0}}\n  reset: {write: {register: 1, bits: 1}}\n");
    ASSERT_TEXT(act(state_of(chip, MUX_SOURCE_POWER_ON, "")), "01 31");
    chip =
        chip_described(HEAD "write: burst\nmax_burst: 2\n"
                            "actions: {go: {write: [{repeat: 1-3, register: $n, value: $n}]}}\n");
    ASSERT_TEXT(act(state_of(chip, MUX_SOURCE_POWER_ON, "")), "01 01 02 | 03 03");
}

const CU_TestInfo tests[] = {
    { "a staged register keeps what was read", a_staged_register_keeps_what_was_read },
    { "bits with no field do not come from the live register",
      bits_with_no_field_do_not_come_from_the_live_register },
    { "a commit makes nothing prohibited", a_commit_makes_nothing_prohibited },
    { "the second bank is never sent", the_second_bank_is_never_sent },
    { "muting and starting up break before they make",
      muting_and_starting_up_break_before_they_make },
    { "a commanded bus switch opens first", a_commanded_bus_switch_opens_first },
    { "what is written along is not guessed", what_is_written_along_is_not_guessed },
    { "only the inputs that were written count as sent",
      only_the_inputs_that_were_written_count_as_sent },
    { "a block may hold a reset", a_block_may_hold_a_reset },
    { "an action sends only its own writes", an_action_sends_only_its_own_writes },
    CU_TEST_INFO_NULL,
};

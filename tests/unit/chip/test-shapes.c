/* Each shape of chip, on a small description. Expected bytes are worked out from it. */
#include "chip/observe.h"
#include "chip/plan.h"
#include "chip/results.h"
#include "chip/route.h"
#include "chip/simulate.h"
#include "fake/shorthand.h"
#include "plan-text.h"
#include "suite.h"

#define SWITCH                                                                    \
    HEAD "write: block\nwrap: 1\nreadable: true\nchannels: bus\nfields:\n"        \
         "  bus: {route: channels, register: 0, bits: 3:0, any_of: [ch0..ch3]}\n" \
         "status: {fields: {int: {register: 0, bits: 7}}}\n"

#define CROSSPOINT                                                                                \
    HEAD "write: burst\nreadable: true\nfields:\n"                                                \
         "  out$n: {repeat: 0-3, route: lanes, register: $(0x90 + n / 2), values: [in0..in15],\n" \
         "          bits: $(n % 2 * 4 + 3):$(n % 2 * 4)}\n"                                       \
         "  map: {register: 0x81, bits: 0, values: [map0, map1]}\ncommits:\n"                     \
         "  - {registers: 0x90-0x91, live: 0xb0, when: map=map0, write: {register: 0x80, bits: "  \
         "0}}\n"                                                                                  \
         "  - {registers: 0x90-0x91, from: 0x98, when: map=map1, write: {register: 0x80, bits: "  \
         "0}}\n"

#define CODEC                                                                       \
    HEAD "write: register\nreadable: true\npage_register: 0x00\nfields:\n"          \
         "  dac: {register: 0.0x10, bits: 0}\n  amp: {register: 1.0x10, bits: 0}\n" \
         "actions: {reset: {write: {register: 0.0x01, bits: 0}, resets: true, wait: 2 ms}}\n"

#define SENSOR                                                                              \
    HEAD "write: register\nvalue_bits: 16\nreadable: true\n"                                \
         "registers: {0x00: 0x4127, 0x06: {clears_on_read: true}}\nfields:\n"               \
         "  mode: {register: 0x00, bits: 2:0}\n  scale: {register: 0x05, bits: 14:0}\n"     \
         "  latch: {register: 0x06, bits: 0}\n  polarity: {register: 0x06, bits: 1}\n"      \
         "actions: {reset: {write: {register: 0x00, bits: 15}, resets: true}}\nstatus:\n  " \
         "fields:\n"                                                                        \
         "    current: {register: 0x04, bits: 15:0,\n"                                      \
         "              range: {signed: true, step: 2.56, unit: A, divided_by: scale}}\n"   \
         "    alert: {register: 0x06, bits: 4, latched: true}\n"                            \
         "    part: {register: 0xff, bits: 15:0, identity: 0x2260}\n"

static void a_row_takes_several_inputs(void)
{
    const MuxChip *chip = chip_described(SWITCH);
    ASSERT_TEXT(plan(chip, MUX_SOURCE_READ, "", "bus=ch3,ch1"), "0a");
    ASSERT_TEXT(plan(chip, MUX_SOURCE_READ, "bus=ch0", "bus+=ch2"), "05");
    ASSERT_TEXT(plan(chip, MUX_SOURCE_READ, "bus=ch0,ch2", "bus-=ch0"), "04");
    ASSERT_TEXT(text_of(patch_of(chip, "bus=ch3,ch1")), "bus=ch1,ch3");
    ASSERT_TEXT(text_of(patch_of(chip, "bus-=ch1 bus+=ch0 bus+=ch1 bus-=ch2")),
                "bus+=ch0,ch1 bus-=ch2");
    ASSERT_TEXT(text_of(patch_of(chip, "bus=none bus+=ch2")), "bus=ch2");

    const MuxCrosspoint *crosspoint = mux_route_parse_crosspoint(chip->channels, "CH2", NULL);
    g_autofree char *made = mux_setting_format(
        mux_crosspoint_get_setting_for_click(crosspoint, state_of(chip, MUX_SOURCE_READ, "")));
    g_autofree char *broken = mux_setting_format(mux_crosspoint_get_setting_for_click(
        crosspoint, state_of(chip, MUX_SOURCE_READ, "bus=ch2")));
    ASSERT_TEXT(made, "bus+=ch2");
    ASSERT_TEXT(broken, "bus-=ch2");
}

static void a_row_breaks_before_it_makes(void)
{
    const MuxChip *chip = chip_described(SWITCH);
    ASSERT_TEXT(plan(chip, MUX_SOURCE_READ, "bus=ch0,ch1", "bus=ch1,ch2"), "02 | 06");
    ASSERT_TEXT(plan(chip, MUX_SOURCE_UNKNOWN, "", "bus=ch2"), "00 | 04");
    const MuxState *known = state_of(chip, MUX_SOURCE_READ, "bus=ch0");
    ASSERT_TEXT(plan_with(known, "bus=ch2", MUX_PLAN_TOUCHED_ONLY), "04");
    ASSERT_TEXT(reads_before(known, "bus=ch2", MUX_PLAN_TOUCHED_ONLY), "");
    ASSERT_TEXT(reads_before(known, "bus=ch2", 0), "r1");

    chip = chip_described(
        HEAD
        "write: register\nfields:\n"
        "  relay: {route: r, register: 2, bits: 1:0, values: [none, a, b], break_first: 5 ms}\n");
    ASSERT_TEXT(plan(chip, MUX_SOURCE_SENT, "relay=a", "relay=b"), "02 00 | (5000 us) 02 02");
    ASSERT_TEXT(plan(chip, MUX_SOURCE_SENT, "", "relay=b"), "02 02");
}

#define RELAYS                                                                          \
    HEAD "write: register\nfields:\n"                                                   \
         "  port$n: {repeat: 0-1, route: r, register: $n, bits: 1:0, any_of: [a, b], "  \
         "break_first: 5 ms,\n"                                                         \
         "           blocked_by: [{when: on-=a, input: a}, {when: on-=b, input: b}]}\n" \
         "  on: {route: r, register: 6, bits: 1:0, any_of: [a, b]}\n"

static void every_row_breaks_before_any_makes(void)
{
    const MuxChip *chip = chip_described(RELAYS);
    ASSERT_TEXT(plan(chip, MUX_SOURCE_READ, "port1=a", "port0=a port1=none"),
                "01 00 | (5000 us) 00 01");
    ASSERT_TEXT(plan(chip, MUX_SOURCE_READ, "on=a,b", "port0=a,b on=none"), "06 00 | 00 03");
}

static void only_the_added_input_is_unblocked(void)
{
    const MuxChip *chip = chip_described(RELAYS);
    MuxPatch *patch = patch_of(chip, "port0+=b");
    mux_patch_add_settings_that_clear_blockers(patch, state_of(chip, MUX_SOURCE_READ, "port0=a"));
    ASSERT_TEXT(text_of(patch), "port0+=b on+=b");
}

static void two_inputs_can_be_kept_apart(void)
{
    const MuxChip *chip =
        chip_described(SWITCH "prohibited: [{when: [bus+=ch0, bus+=ch1], why: they short}]\n");
    ASSERT_HAS(plan(chip, MUX_SOURCE_READ, "bus=ch0,ch3", "bus+=ch1"),
               "bus+=ch0 with bus+=ch1 is prohibited: they short");
    ASSERT_HAS(hear(state_of(chip, MUX_SOURCE_READ, ""), "S 30 W A 07 A P"), "PROHIBITED");
}

static void a_crosspoint_may_have_a_gain(void)
{
    const MuxChip *chip = chip_described(
        HEAD "write: register\nfields:\n"
             "  mix: {route: m, any_of: {a: {field: from_a, on: 20k}, b: {register: 1, bits: 7}}}\n"
             "  from_a: {register: 1, bits: 1:0, values: [off, 10k, 20k, 40k]}\n");
    ASSERT_TEXT(plan(chip, MUX_SOURCE_SENT, "", "mix+=a"), "01 02");
    ASSERT_TEXT(plan(chip, MUX_SOURCE_SENT, "from_a=40k", "mix=a,b"), "01 83");
    ASSERT_TEXT(text_of(patch_of(chip, "mix=none from_a=10k")), "mix=a from_a=10k");
    ASSERT_TEXT(text_of(patch_of(chip, "from_a=10k mix=b")), "mix=b from_a=off");
    ASSERT_TEXT(value_of(state_of(chip, MUX_SOURCE_SENT, "from_a=10k"), "mix"), "a");
}

static void status_shares_a_register_with_control(void)
{
    const MuxChip *chip = chip_described(SWITCH);
    MuxState *state = state_of(chip, MUX_SOURCE_POWER_ON, "");
    ASSERT_TEXT(hear(state, "S 30 R A 81 N P"), "Read: Bus: Ch0; Status: Int: On");
    ASSERT_TEXT(plan_with(state, "bus+=ch1", 0), "03");
    g_autoptr(GPtrArray) batch = mux_batch_new();
    g_ptr_array_add(batch, txn_of("S 30 W A 03 A P"));
    hear(state, "S 30 W A 03 A P");
    ASSERT_TEXT(value_of(state, "int"), "on");
    hear(state, "S 30 R A 83 N P");
    g_autoptr(MuxWriteResults) results = mux_write_results_new(state, ADDRESS, batch);
    CU_ASSERT(mux_write_results_check_read_back(results, "switch", NULL));
    hear(state, "S 30 W A 01 A 08 A P");
    ASSERT_TEXT(value_of(state, "bus"), "ch3");
}

static void a_commit_comes_last_and_is_read_back_live(void)
{
    const MuxChip *chip = chip_described(CROSSPOINT);
    ASSERT_TEXT(plan(chip, MUX_SOURCE_READ, "", "out0=in5 out1=in9"), "90 95 | 80 01");
    ASSERT_TEXT(plan(chip, MUX_SOURCE_READ, "map=map1", "out3=in1"), "81 00 | 91 10 | 80 01");
    ASSERT_TEXT(reads_before(state_of(chip, MUX_SOURCE_POWER_ON, ""), "out0=in5", 0),
                "81 r1, 90 r2, b0 r2");
    ASSERT_TEXT(reads_back(chip, "out0=in5"), "b0 r2");
}

static void a_staged_route_is_not_in_force(void)
{
    const MuxChip *chip = chip_described(CROSSPOINT);
    MuxState *state = state_of(chip, MUX_SOURCE_READ, "");
    ASSERT_TEXT(hear(state, "S 30 W A 91 A 07 A P"), "Out2: In0 → In7 (staged)");
    ASSERT_TEXT(value_of(state, "out2"), "in0");
    ASSERT_TEXT(mux_state_get_uncommitted(state, field_named(chip, "out2"))->id, "in7");
    /* What someone else staged must not come into force with this change. */
    ASSERT_TEXT(plan_with(state, "out0=in5", 0), "90 05 00 | 80 01");
    ASSERT_TEXT(plan_with(state, "out2=in7", 0), "80 01");

    g_autoptr(MuxState) refused = mux_state_copy(state);
    ASSERT_TEXT(hear(refused, "S 30 W A 80 A 01 N P"),
                "Register 0x80 refused; Commit (unconfirmed); Out2: In0 → In7 (unconfirmed)");
    ASSERT_TEXT(value_of(refused, "out2"), "unknown");
    ASSERT_TEXT(value_of(refused, "out0"), "in0");
    ASSERT_TEXT(hear(state, "S 30 W A 80 A 01 A P"), "Commit; Out2: In0 → In7");
    CU_ASSERT_PTR_NULL(mux_state_get_uncommitted(state, field_named(chip, "out2")));

    hear(state, "S 30 W A 98 A 10 A 32 A P");
    hear(state, "S 30 W A 81 A 01 A P");
    hear(state, "S 30 W A 80 A 01 A P");
    ASSERT_TEXT(value_of(state, "out2"), "in2");
}

static void a_commit_that_did_nothing_is_a_mismatch(void)
{
    MuxState *state = state_of(chip_described(CROSSPOINT), MUX_SOURCE_READ, "");
    g_autoptr(GPtrArray) batch = mux_batch_new();
    for (const char *const *wire =
             (const char *const[]){ "S 30 W A 90 A 05 A P", "S 30 W A 80 A 01 A P",
                                    "S 30 W A b0 A Sr 30 R A 00 A 00 N P", NULL };
         *wire; wire++) {
        g_ptr_array_add(batch, txn_of(*wire));
        hear(state, *wire);
    }
    g_autoptr(MuxWriteResults) results = mux_write_results_new(state, ADDRESS, batch);
    g_autoptr(GError) error = NULL;
    g_autoptr(GString) text = g_string_new(NULL);
    mux_write_results_check_read_back(results, "chip", &error);
    ASSERT_ERROR(error, MUX_ERROR_MISMATCH,
                 "register 0xb0 reads back 0x00, not 0x05: bits 2, 0 (out0)");
    CU_ASSERT(mux_write_results_describe(results, "chip", text));
    ASSERT_TEXT(text->str, "\nchip: register 0x90 written; commit not taken.");
}

static void a_commit_may_be_a_bit_of_the_last_write(void)
{
    const MuxChip *chip =
        chip_described(HEAD "write: packed\nnumber_bits: 7\nvalue_bits: 9\nfields:\n"
                            "  left: {register: 2, bits: 6:0}\n  right: {register: 3, bits: 6:0}\n"
                            "commits: [{registers: [2, 3], write: {bits: 8}}]\n");
    ASSERT_TEXT(plan(chip, MUX_SOURCE_POWER_ON, "", "left=0x79 right=0x79"), "04 79 | 07 79");
    MuxState *state = state_of(chip, MUX_SOURCE_POWER_ON, "");
    hear(state, "S 30 W A 05 A 10 A P");
    ASSERT_TEXT(value_of(state, "left"), "16");
    ASSERT_TEXT(state_text(state), "10= 00~");
}

static void a_command_carries_the_outputs_number(void)
{
    const MuxChip *chip = chip_described(
        HEAD "write: block\nvalue_bits: 16\nfields:\n"
             "  d$n: {repeat: 1-2, route: r, width: 2, values: [a, b, none], power_on: none,\n"
             "        command: {register: 0, value: 0xc003 + (4 * $n + code) * 256,\n"
             "                  except: {none: $(0x4f03 + n * 256)}}}\n"
             "commands: [{register: 0, value: 0xc103, sets: [d1=b, d2=b]}]\n");
    ASSERT_TEXT(plan(chip, MUX_SOURCE_SENT, "d2=a", "d1=b d2=none"), "c5 03, 51 03");
    MuxState *state = state_of(chip, MUX_SOURCE_SENT, "");
    ASSERT_TEXT(hear(state, "S 30 W A c1 A 03 A P"), "D1: None → B; D2: None → B");
    ASSERT_TEXT(hear(state, "S 30 W A 12 A 34 A P"), "Bytes that the description does not cover");
    ASSERT_TEXT(value_of(state, "d1"), "unknown");
}

/* As the ADG2128: on or off, X and Y in the first byte, and "load now" in the second. */
#define POINTS(load)                                                              \
    HEAD "write: block\nvalue_bits: 16\nfields:\n"                                \
         "  y$y: {repeat: {y: 0-1}, route: m, any_of: {x$x: {repeat: {x: 0-2},\n" \
         "        command: {register: 0, value: code << 15 | $x << 11 | $y << 8 | " load "}}}}\n"

static void a_commit_may_be_a_bit_of_the_last_command(void)
{
    const MuxChip *chip =
        chip_described(POINTS("0") "commits: [{fields: [y0, y1], write: {bits: 0}}]\n");
    ASSERT_TEXT(plan(chip, MUX_SOURCE_SENT, "", "y1+=x2"), "91 01");
    ASSERT_TEXT(plan(chip, MUX_SOURCE_SENT, "y1=x2", "y1=x0"), "81 00 | 11 01");
    MuxState *state = state_of(chip, MUX_SOURCE_SENT, "");
    ASSERT_TEXT(hear(state, "S 30 W A 88 A 00 A P"), "Y0: None → X1 (staged)");
    ASSERT_TEXT(value_of(state, "y0"), "none");
    ASSERT_TEXT(hear(state, "S 30 W A 91 A 01 A P"), "Commit; Y0: None → X1; Y1: None → X2");
    hear(state, "S 30 W A 7f A 01 A P");
    ASSERT_TEXT(value_of(state, "y0"), "unknown");
}

static void a_part_of_a_field_has_a_meaning(void)
{
    MuxState *state = state_of(chip_described(POINTS("1")), MUX_SOURCE_UNKNOWN, "");
    ASSERT_TEXT(hear(state, "S 30 W A 81 A 01 A P"), "Y1: X0 joined");
    ASSERT_TEXT(hear(state, "S 30 W A 09 A 01 A P"), "Y1: X1 open");
    ASSERT_TEXT(hear(state, "S 30 W A 91 A 01 A P"), "Y1: X0, X2");

    const MuxChip *chip = chip_described(
        HEAD "write: register\nfields:\n"
             "  level: {parts: [{register: 0, bits: 7:0}, {register: 1, bits: 7:0}]}\n");
    ASSERT_TEXT(hear(state_of(chip, MUX_SOURCE_UNKNOWN, ""), "S 30 W A 00 A 12 A P"),
                "Level: a part of it");
}

static void commands_open_before_they_close(void)
{
    const MuxChip *chip = chip_described(POINTS("1"));
    ASSERT_TEXT(plan(chip, MUX_SOURCE_SENT, "y1=x2", "y1=x0"), "11 01 | 81 01");
    ASSERT_TEXT(plan(chip, MUX_SOURCE_POWER_ON, "", "y1=x0"), "09 01, 11 01 | 81 01");
    ASSERT_TEXT(plan(chip, MUX_SOURCE_REMEMBERED, "y1=x0", "y1=x0"), "09 01, 11 01 | 81 01");
}

static void a_register_may_have_no_bits(void)
{
    const MuxChip *chip =
        chip_described(HEAD "write: burst\nregisters: {0x03: {width: 0}}\n"
                            "fields: {a: {register: 0x02, bits: 0}}\n"
                            "actions: {reset: {write: {register: 0x03}, resets: true}}\n");
    MuxState *state = state_of(chip, MUX_SOURCE_SENT, "a=on");
    g_autoptr(GPtrArray) batch = mux_plan_action(state, ADDRESS, chip->actions);
    ASSERT_TEXT(bytes_of(batch), "03");
    ASSERT_TEXT(hear(state, "S 30 W A 03 A P"), "Action: Reset");
    ASSERT_TEXT(value_of(state, "a"), "off");
    hear(state, "S 30 W A 02 A 01 A 00 A P");
    ASSERT_TEXT(value_of(state, "a"), "unknown");
}

static void what_is_written_along_is_read_first(void)
{
    const MuxChip *chip = chip_described(
        HEAD
        "write: block\nreadable: true\nfields: {f$n: {repeat: 0-2, register: $n, bits: 7:0}}\n");
    const MuxState *state = state_of(chip, MUX_SOURCE_POWER_ON, "");
    ASSERT_TEXT(reads_before(state, "f0=1", 0), "r3");
    ASSERT_TEXT(reads_before(state, "f0=1", MUX_PLAN_TOUCHED_ONLY), "r3");

    chip = chip_described(HEAD "write: register\nreadable: true\nfields:\n"
                               "  out: {register: 1, bits: 0}\n  enable: {register: 5, bits: 7}\n"
                               "commits: [{registers: 1, write: {register: 5, bits: 0}}]\n");
    ASSERT_TEXT(reads_before(state_of(chip, MUX_SOURCE_POWER_ON, ""), "out=on", 0), "01 r1, 05 r1");
    ASSERT_TEXT(plan(chip, MUX_SOURCE_READ, "enable=on", "out=on"), "01 01 | 05 81");
}

static void an_action_keeps_the_power_on_bits(void)
{
    const MuxChip *chip =
        chip_described(HEAD "write: register\nregisters: {0x01: 0x30}\n"
                            "actions: {go: {write: {register: 0x01, bits: 0}}}\n");
    g_autoptr(GPtrArray) batch =
        mux_plan_action(state_of(chip, MUX_SOURCE_POWER_ON, ""), ADDRESS, chip->actions);
    ASSERT_TEXT(bytes_of(batch), "01 31");
}

static void a_page_is_never_assumed(void)
{
    const MuxChip *chip = chip_described(CODEC);
    MuxState *state = state_of(chip, MUX_SOURCE_READ, "");
    ASSERT_TEXT(hear(state, "S 30 W A 10 A 01 A P"), "Bytes on a page that is not known");
    ASSERT_TEXT(state_text(state), "00? 00?");
    ASSERT_TEXT(hear(state, "S 30 W A 00 A 01 A P"), "Page 1");
    ASSERT_TEXT(hear(state, "S 30 W A 10 A 01 A P"), "Amp: On");
    ASSERT_TEXT(state_text(state), "00? 01=");
    ASSERT_TEXT(plan_with(state, "amp=off", 0), "00 01 | 10 00");
    ASSERT_TEXT(plan_with(state, "amp=off dac=on", 0), "00 00 | 10 01, 00 01 | 10 00");
    ASSERT_TEXT(reads_before(state, "amp=on", 0), "00 01 | 10 r1");
    ASSERT_TEXT(reads_back(chip, "amp=on"), "10 r1");
}

static void an_action_is_not_state(void)
{
    const MuxChip *chip = chip_described(SENSOR);
    MuxState *state = state_of(chip, MUX_SOURCE_READ, "mode=1 scale=5");
    g_autoptr(GPtrArray) batch =
        mux_plan_action(state, ADDRESS, mux_chip_find_action(chip, "Reset", NULL));
    ASSERT_TEXT(bytes_of(batch), "00 c1 21");
    g_autoptr(MuxState) stored = mux_state_copy(state);
    mux_observe_forget_what_batch_may_change(stored, ADDRESS, batch);
    ASSERT_TEXT(value_of(stored, "scale"), "unknown");
    ASSERT_TEXT(hear(state, "S 30 W A 00 A c1 A 21 A P"), "Action: Reset");
    ASSERT_TEXT(state_text(state), "4127~ 00~ 00~");
    ASSERT_TEXT(plan_with(state, "mode=7", MUX_PLAN_EVERYTHING), "00 41 27");
}

static const char *status_reads(const MuxChip *chip, bool clearing)
{
    g_autoptr(GPtrArray) batch = mux_batch_new();
    mux_plan_read_status(chip, ADDRESS, clearing, batch);
    return bytes_of(batch);
}

static void flags_are_cleared_only_on_request(void)
{
    const MuxChip *chip = chip_described(SENSOR);
    ASSERT_TEXT(status_reads(chip, false), "05 r2, 04 r2, ff r2");
    ASSERT_TEXT(status_reads(chip, true), "05 r2, 04 r2, 06 r2, ff r2");
    ASSERT_TEXT(reads_back(chip, "latch=on"), "");
    ASSERT_TEXT(reads_before(state_of(chip, MUX_SOURCE_REMEMBERED, ""), "latch=on", 0), "");
    ASSERT_TEXT(reads_before(state_of(chip, MUX_SOURCE_POWER_ON, ""), "latch=on polarity=on", 0),
                "");
    /* Otherwise the write would guess at the other field. */
    ASSERT_TEXT(reads_before(state_of(chip, MUX_SOURCE_POWER_ON, ""), "latch=on", 0), "06 r2");

    /* A block's last byte cannot be read without those before it. */
    chip =
        chip_described(HEAD "write: block\nreadable: true\nregisters: {1: {clears_on_read: true}}"
                            "\nstatus: {fields: {s$n: {repeat: 0-2, register: $n, bits: 0}}}\n");
    ASSERT_TEXT(status_reads(chip, false), "r1");
    ASSERT_TEXT(status_reads(chip, true), "r3");
}

static void a_reading_has_its_sign_scale_and_identity(void)
{
    const MuxChip *chip = chip_described(SENSOR);
    MuxState *state = state_of(chip, MUX_SOURCE_POWER_ON, "");
    hear(state, "S 30 W A 04 A Sr 30 R A d8 A f0 N P");
    ASSERT_TEXT(value_of(state, "current"), "unknown");
    hear(state, "S 30 W A 05 A 0a A 00 A P");
    ASSERT_TEXT(value_of(state, "current"), "-10a");
    hear(state, "S 30 W A ff A Sr 30 R A 22 A 60 N P");
    CU_ASSERT_FALSE(mux_state_get_value(state, field_named(chip, "part"))->alarm);
    hear(state, "S 30 W A ff A Sr 30 R A 22 A 70 N P");
    CU_ASSERT(mux_state_get_value(state, field_named(chip, "part"))->alarm);
    hear(state, "S 30 W A 05 A 01 A P");
    ASSERT_TEXT(value_of(state, "scale"), "unknown");
}

static unsigned simulate_read(MuxState *state, GHashTable *inputs, uint8_t number)
{
    g_autoptr(MuxTxn) txn = mux_txn_new();
    mux_simulate_message(state, inputs, mux_txn_add(txn, ADDRESS, false, &number, 1));
    MuxMessage *read = mux_txn_add(txn, ADDRESS, true, NULL, 2);
    CU_ASSERT(mux_simulate_message(state, inputs, read));
    return (unsigned)read->data[0] << 8 | read->data[1];
}

static void the_simulator_gives_and_clears_status(void)
{
    MuxState *state = state_of(chip_described(SENSOR), MUX_SOURCE_SENT, "scale=2560 latch=on");
    g_autoptr(GHashTable) inputs = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, g_free);
    g_hash_table_insert(inputs, g_strdup("alert"), g_strdup("on"));
    g_hash_table_insert(inputs, g_strdup("current"), g_strdup("10a"));
    CU_ASSERT_EQUAL(simulate_read(state, inputs, 0x04), 0x2710);
    CU_ASSERT_EQUAL(simulate_read(state, inputs, 0xff), 0x2260);
    CU_ASSERT_EQUAL(simulate_read(state, inputs, 0x06), 0x0011);
    CU_ASSERT_EQUAL(simulate_read(state, inputs, 0x06), 0x0001);
}

static void a_chip_starts_up_in_its_own_order(void)
{
    const MuxChip *chip =
        chip_described(HEAD "write: register\nregisters: {2: 0xff, 6: 0xff}\nfields:\n"
                            "  enable: {register: 1, bits: 0}\n  other: {register: 7, bits: 0}\n"
                            "  relays: {route: r, register: 2, bits: 1:0, any_of: [a, b]}\n"
                            "  direction: {register: 6, bits: 1:0, values: {output: 0, input: 3}}\n"
                            "startup: [relays=none, direction=output]\nwrite_last: [enable]\n");
    ASSERT_TEXT(plan(chip, MUX_SOURCE_READ, "", "relays+=b"), "02 fc | 06 fc | 02 fe");
    const char *started = "relays=none direction=output";
    ASSERT_TEXT(plan(chip, MUX_SOURCE_READ, started, "enable=on other=on"), "07 01 | 01 01");
    ASSERT_TEXT(plan(chip, MUX_SOURCE_READ, "", "relays=a,b direction=input"), "");
}

static void plain_registers_are_touched_only_as_asked(void)
{
    const MuxChip *chip = chip_named("registers-16x16");
    MuxState *state = state_of(chip, MUX_SOURCE_POWER_ON, "");
    CU_ASSERT_EQUAL(mux_state_get_register_source(state, 0x1234), MUX_SOURCE_UNKNOWN);
    ASSERT_TEXT(plan_with(state, "0x1234=0xbeef", 0), "12 34 be ef");
    ASSERT_TEXT(reads_before(state, "0x1234=0xbeef", 0), "");
    ASSERT_TEXT(reads_back(chip, "0x1234=0xbeef"), "");
    g_autoptr(GPtrArray) batch = mux_batch_new();
    mux_plan_read_registers(chip, ADDRESS, true, batch);
    mux_plan_read_range(chip, ADDRESS, 0xfffe, 5, true, batch);
    ASSERT_TEXT(bytes_of(batch), "ff fe r2, ff ff r2");
    hear(state, "S 30 W A 00 A 10 A 00 A 2a A P");
    g_autoptr(MuxPatch) power_on = mux_patch_new_power_on(chip);
    g_autoptr(MuxPatch) known = mux_patch_new_from_state(state, MUX_SOURCE_UNKNOWN);
    ASSERT_TEXT(text_of(power_on), "");
    ASSERT_TEXT(text_of(known), "0x0010=0x002a");
    CU_ASSERT_PTR_NULL(mux_chip_find_field(chip, "10", NULL));
}

const CU_TestInfo tests[] = {
    { "a row takes several inputs", a_row_takes_several_inputs },
    { "a row breaks before it makes", a_row_breaks_before_it_makes },
    { "every row breaks before any makes", every_row_breaks_before_any_makes },
    { "only the added input is unblocked", only_the_added_input_is_unblocked },
    { "two inputs can be kept apart", two_inputs_can_be_kept_apart },
    { "a crosspoint may have a gain", a_crosspoint_may_have_a_gain },
    { "status shares a register with control", status_shares_a_register_with_control },
    { "a commit comes last and is read back live", a_commit_comes_last_and_is_read_back_live },
    { "a staged route is not in force", a_staged_route_is_not_in_force },
    { "a commit that did nothing is a mismatch", a_commit_that_did_nothing_is_a_mismatch },
    { "a commit may be a bit of the last write", a_commit_may_be_a_bit_of_the_last_write },
    { "a command carries the output's number", a_command_carries_the_outputs_number },
    { "a commit may be a bit of the last command", a_commit_may_be_a_bit_of_the_last_command },
    { "a part of a field has a meaning", a_part_of_a_field_has_a_meaning },
    { "commands open before they close", commands_open_before_they_close },
    { "a register may have no bits", a_register_may_have_no_bits },
    { "what is written along is read first", what_is_written_along_is_read_first },
    { "an action keeps the power-on bits", an_action_keeps_the_power_on_bits },
    { "a page is never assumed", a_page_is_never_assumed },
    { "an action is not state", an_action_is_not_state },
    { "flags are cleared only on request", flags_are_cleared_only_on_request },
    { "a reading has its sign scale and identity", a_reading_has_its_sign_scale_and_identity },
    { "the simulator gives and clears status", the_simulator_gives_and_clears_status },
    { "a chip starts up in its own order", a_chip_starts_up_in_its_own_order },
    { "plain registers are touched only as asked", plain_registers_are_touched_only_as_asked },
    CU_TEST_INFO_NULL,
};

/* The bench, seen from the chips' side. Each test has an adapter, and so a stored state, of its
 * own. */
#include "program.h"
#include "suite.h"

#define READ_ALL                                                           \
    "w1@0x4a 0x00 r1, w1@0x4a 0x01 r1, w1@0x4a 0x06 r1, w1@0x4a 0x07 r1, " \
    "w1@0x4a 0x08 r1, w1@0x4a 0x09 r1, w1@0x4a 0x0d r1"
#define ASSERT_CODE(program, code) CU_ASSERT(g_error_matches((program)->error, MUX_ERROR, code))

static void nothing_is_written_until_asked(void)
{
    FakeBoard board = { 0 };
    board_fit(&board, "max4397", 0x4a);
    board_fit(&board, "mm1630", 0x49);
    board_fit(&board, "lv71081e", 0x48);
    g_autoptr(Program) program = program_open(&board, __func__);
    CU_ASSERT(mux_bench_mark_all_power_cycled(program->bench, NULL));
    CU_ASSERT_EQUAL(board.fastest_hz, 0);

    for (uint8_t address = 0x48; address <= 0x4a; address++)
        ASSERT_TEXT(program_read(program, address, MUX_READ_REGISTERS | MUX_READ_STATUS), "");
    ASSERT_TEXT(program_take_log(program), "r5@0x49, " READ_ALL ", w1@0x4a 0x0e r1");
    ASSERT_TEXT(program_state(program, 0x4a), "47! 0f! 1f! 20! 07! 00! 00!");
    ASSERT_TEXT(program_state(program, 0x49), "00~ 00~ 00~ 00~");

    g_autoptr(GPtrArray) changes = mux_changes_new();
    add_change(changes, program, 0x4a, "tv_video=enc");
    g_autoptr(GPtrArray) plan =
        mux_bench_apply_changes(program->bench, changes, MUX_APPLY_DRY_RUN, NULL, NULL);
    ASSERT_TEXT(batch_text(plan), "w2@0x4a 0x06 0x18");
    g_autoptr(GArray) scans = mux_bench_scan(program->bench, NULL, NULL, NULL);
    for (size_t address = 0; address < MUX_N_ADDRESSES; address++)
        CU_ASSERT_EQUAL(g_array_index(scans, MuxScan, 0).results[address] == MUX_SCAN_ANSWERED,
                        address >= 0x48 && address <= 0x4a);
    g_autoptr(GPtrArray) listed = mux_bench_list_devices(program->bench, NULL);
    CU_ASSERT_EQUAL(listed->len, 0);
    CU_ASSERT_EQUAL(board.writes, 0);
}

static void a_readable_chip_is_read_changed_and_verified(void)
{
    FakeBoard board = { 0 };
    FakeChip *chip = board_fit(&board, "max4397", 0x4a);
    g_autoptr(Program) program = program_open(&board, __func__);
    ASSERT_TEXT(program_set(program, 0x4a, "tv_video=enc"), "");
    ASSERT_TEXT(program_take_log(program), READ_ALL ", w2@0x4a 0x06 0x18, w1@0x4a 0x06 r1");
    ASSERT_TEXT(program_set(program, 0x4a, "tv_video=vcr"), "");
    ASSERT_TEXT(program_take_log(program), "w1@0x4a 0x06 r1, w2@0x4a 0x06 0x1a, w1@0x4a 0x06 r1");

    /* Another controller sets tv_rc_input, in the same register, and en_rf. Within 3 ms of a read
     * the bench would not read again. */
    g_usleep(4 * G_TIME_SPAN_MILLISECOND);
    chip->state |= UINT64_C(0x01000000800000);
    ASSERT_TEXT(program_set(program, 0x4a, "tv_video=tv"), "");
    CU_ASSERT_EQUAL(chip->state, UINT64_C(0x010007209b0f47));
    ASSERT_TEXT(program_state(program, 0x4a), "47! 0f! 9b! 20! 07! 00! 01!");
}

static void a_mismatch_names_the_bits(void)
{
    FakeBoard board = { 0 };
    board_fit(&board, "max4397", 0x4a)->stuck = 0x090000;
    g_autoptr(Program) program = program_open(&board, __func__);
    const char *message = program_set(program, 0x4a, "tv_video=vcr tv_gb=enc vcr_video=enc");
    ASSERT_CODE(program, MUX_ERROR_MISMATCH);
    ASSERT_HAS(message, "register 0x06 reads back 0x0b, not 0x02: bits 3, 0 (tv_video, tv_gb)\n");
    ASSERT_HAS(message, "\nMAX4397 at 0x4a: register 0x08 written; register 0x06 not taken.");
    ASSERT_TEXT(program_state(program, 0x4a), "47! 0f! 0b! 20! 00! 00! 00!");
}

static void sending_again_restores_a_chip_that_was_reset(void)
{
    FakeBoard board = { 0 };
    FakeChip *max = board_fit(&board, "max4397", 0x4a), *mm = board_fit(&board, "mm1630", 0x48);
    g_autoptr(Program) program = program_open(&board, __func__);
    program_set(program, 0x4a, "tv_video=enc en_rf=on");
    program_set(program, 0x48, "out1=v2");
    max->state = max->model.power_on;
    mm->state = 0;
    ASSERT_TEXT(program_read(program, 0x4a, MUX_READ_REGISTERS), "");
    ASSERT_HAS(program->notices->str, "MAX4397 at 0x4a no longer holds what was sent");
    /* The other chip is on the same board. */
    ASSERT_TEXT(program_state(program, 0x48), "02~ 00~ 00~ 00~");
    ASSERT_TEXT(program_resend(program), "");
    CU_ASSERT_EQUAL(max->state, UINT64_C(0x01000720180f47));
    CU_ASSERT_EQUAL(mm->state, 0x02);
}

static void a_change_notices_a_power_cycle_in_another_register(void)
{
    FakeBoard board = { 0 };
    FakeChip *chip = board_fit(&board, "max4397", 0x4a);
    g_autoptr(Program) program = program_open(&board, __func__);
    program_set(program, 0x4a, "tv_video=enc");
    ASSERT_TEXT(program->undo->str, "tv_video=mute");
    chip->state = chip->model.power_on;
    ASSERT_TEXT(program_set(program, 0x4a, "en_rf=on"), "");
    ASSERT_HAS(program->notices->str, "no longer holds what was sent");
    ASSERT_TEXT(program_state(program, 0x4a), "47! 0f! 1f! 20! 07! 00! 01!");

    /* Undo goes back to what the chip had just now, not to what it had before the cycle. */
    program_set(program, 0x4a, "tv_gb=enc tv_video=vcr");
    ASSERT_TEXT(program->undo->str, "tv_video=mute tv_gb=mute");
}

static void a_poll_notices_a_power_cycle(void)
{
    FakeBoard board = { 0 };
    FakeChip *chip = board_fit(&board, "max4397", 0x4a);
    g_autoptr(Program) program = program_open(&board, __func__);
    program_set(program, 0x4a, "en_rf=on");
    chip->state = chip->model.power_on;
    ASSERT_TEXT(program_read(program, 0x4a, MUX_READ_STATUS | MUX_READ_POLL), "");
    ASSERT_TEXT(program_state(program, 0x4a), "47! 0f! 1f! 20! 07! 00! 00!");
    g_autoptr(GPtrArray) devices = mux_bench_list_devices(program->bench, NULL);
    CU_ASSERT(((MuxDevice *)devices->pdata[0])->lost_state);
}

static void the_slowest_chip_sets_the_speed(void)
{
    FakeBoard board = { 0 };
    board_fit(&board, "max4397", 0x4a);
    board_fit(&board, "mm1630", 0x48);
    g_autoptr(Program) program = program_open(&board, __func__);
    g_autoptr(MuxDevice) slow = device_at(program, 0x48);
    CU_ASSERT(mux_bench_add_device(program->bench, slow, false, NULL));
    CU_ASSERT(mux_bench_set_speed_and_stretching(program->bench, MUX_SPEED_FAST, false, NULL));
    program_set(program, 0x4a, "en_rf=on");
    program_set(program, 0x4a, "en_rf=off");
    CU_ASSERT_EQUAL(board.fastest_hz, MUX_SPEED_STANDARD);
    ASSERT_TEXT(program->notices->str,
                "The bus is limited to 100 kHz, the top speed of the MM1630 at 0x48\n"
                "If that chip has gone, remove it: muxctl devices remove mm1630@0x48\n");

    CU_ASSERT(mux_bench_remove_device(program->bench, slow, NULL));
    program_set(program, 0x4a, "en_rf=on");
    CU_ASSERT_EQUAL(board.fastest_hz, MUX_SPEED_FAST);

    board.fastest_hz = 0;
    program_set(program, 0x48, "out1=v1");
    program_send(program, 0x4a, "\x0d\x00", 2);
    CU_ASSERT_EQUAL(board.fastest_hz, MUX_SPEED_STANDARD);
}

static void a_patch_is_for_its_own_chip_type(void)
{
    FakeBoard board = { 0 };
    board_fit(&board, "max4397", 0x4a);
    g_autoptr(Program) program = program_open(&board, __func__);
    g_autoptr(MuxDevice) device = device_at(program, 0x4a);
    g_autoptr(GPtrArray) changes = mux_changes_new();
    mux_changes_add(changes, device, patch_of(chip_named("mm1519"), "out1=video1"));
    ASSERT_HAS(program_apply(program, changes), "These settings are for the MM1519");
    ASSERT_TEXT(program_take_log(program), "");
}

static void nothing_is_written_unless_all_of_it_can_be(void)
{
    FakeBoard board = { 0 };
    board_fit(&board, "mm1630", 0x49);
    FakeChip *lv = board_fit(&board, "lv71081e", 0x48);
    g_autoptr(Program) program = program_open(&board, __func__);
    g_autoptr(GPtrArray) changes = mux_changes_new();
    add_change(changes, program, 0x49, "out1=v1");
    add_change(changes, program, 0x48, "sv1=mute");

    lv->absent = true;
    const char *message = program_apply(program, changes);
    ASSERT_CODE(program, MUX_ERROR_SILENT);
    ASSERT_HAS(message, "No answer from the LV71081E at 0x48");
    ASSERT_HAS(message, "\nNothing was written.");

    lv->absent = false;
    add_change(changes, program, 0x49, "out2=v1");
    ASSERT_HAS(program_apply(program, changes),
               "The request has two separate changes for the chip at 0x49");
    ASSERT_CODE(program, MUX_ERROR_INPUT);
    CU_ASSERT_EQUAL(board.writes, 0);
}

static void a_failure_halfway_says_who_took_what(void)
{
    FakeBoard board = { 0 };
    board_fit(&board, "mm1630", 0x49);
    board_fit(&board, "lv71081e", 0x48);
    board_fit(&board, "mm1519", 0x4b);
    g_autoptr(Program) program = program_open(&board, __func__);
    g_autoptr(GPtrArray) changes = mux_changes_new();
    add_change(changes, program, 0x49, "out1=v1");
    add_change(changes, program, 0x48, "sv1=mute lpf=27mhz ext_ctl4=high");
    add_change(changes, program, 0x4b, "out1=video1");
    /* Three probes, the MM1630's address and four bytes, then address, group and groups 1 to 3. */
    board.trouble_in = 3 + 5 + 5;
    const char *message = program_apply(program, changes);
    ASSERT_CODE(program, MUX_ERROR_REFUSED);
    ASSERT_HAS(message, "The LV71081E at 0x48 refused group 3 (NACK): 0xe3\n");
    ASSERT_HAS(message, "\nMM1630 at 0x49: bytes 0, 1, 2, 3 written.\n"
                        "LV71081E at 0x48: groups 1, 2 written; groups 3, 8 unknown; "
                        "groups 4, 5, 6, 7 unconfirmed.\n"
                        "MM1519 at 0x4b: bytes 0, 1 not written.");
    ASSERT_TEXT(program_state(program, 0x48), "05= 52= e2? 88~ 80~ 51~ ff~ 3f?");
    CU_ASSERT_EQUAL(board.chips[2].state, 0);

    ASSERT_TEXT(program_set(program, 0x48, "lpf=27mhz"), "");
    ASSERT_HAS(program->notices->str, "were unknown, so their last known values are sent: rgb, ");
    ASSERT_TEXT(program_state(program, 0x48), "05= 52= e3= 88= 80= 51= ff= 3f=");
}

static void a_refused_clear_holds_back_the_clamp(void)
{
    FakeBoard board = { 0 };
    board_fit(&board, "lv71081e", 0x48);
    g_autoptr(Program) program = program_open(&board, __func__);
    board.trouble_in = 3;
    ASSERT_HAS(program_set(program, 0x48, "sv16=clamp"), "refused group 3");
    ASSERT_TEXT(program_take_log(program), "w2@0x48 0x03 0x62");
    CU_ASSERT_EQUAL(board.writes, 0);
}

static void cancel_at_once(const FakeChip *chip, uint64_t before, void *data)
{
    g_cancellable_cancel(data);
}

static void an_audio_change_that_stops_says_it_is_muted(void)
{
    FakeBoard board = { 0 };
    const FakeChip *chip = board_fit(&board, "max4397", 0x4a);
    g_autoptr(Program) program = program_open(&board, __func__);
    const char *halfway = "register 0x00 left halfway; register 0x01 not";
    program_set(program, 0x4a, "tv_audio=enc tv_mute=off");
    /* Two reads, the mute, then the switch. */
    board.trouble_in = 3 + 3 + 3 + 3;
    ASSERT_HAS(program_set(program, 0x4a, "tv_audio=vcr"), halfway);
    ASSERT_TEXT(program_state(program, 0x4a), "47! 0c! 1f! 20! 07! 00! 00!");

    program_set(program, 0x4a, "tv_mute=off");
    board.on_write = cancel_at_once;
    board.data = program->cancellable;
    /* Ctrl-C in the wait must not leave it muted. */
    ASSERT_TEXT(program_set(program, 0x4a, "tv_audio=vcr"), "");
    CU_ASSERT_EQUAL(chip->state & 0xffff, 0x0d46);
    ASSERT_HAS(program_set(program, 0x4a, "tv_audio=enc"), "Nothing was written");
    CU_ASSERT(g_error_matches(program->error, G_IO_ERROR, G_IO_ERROR_CANCELLED));
}

static void silence_or_a_fault_makes_the_state_assumed(void)
{
    FakeBoard board = { .trouble = FAKE_UNPLUG };
    FakeChip *chip = board_fit(&board, "mm1519", 0x4a);
    board_fit(&board, "lv7109e", 0x48);
    g_autoptr(Program) program = program_open(&board, __func__);
    program_set(program, 0x4a, "out3=video1");
    ASSERT_TEXT(program_read(program, 0x4a, MUX_READ_STATUS | MUX_READ_POLL), "");
    chip->absent = true;
    ASSERT_HAS(program_read(program, 0x4a, MUX_READ_STATUS | MUX_READ_POLL), "No answer");
    ASSERT_TEXT(program_state(program, 0x4a), "01~ 00~");
    g_autoptr(MuxDevice) silent = mux_bench_find_device(program->bench, "mm1519", NULL, NULL);
    CU_ASSERT_FALSE(
        mux_state_status_bits_were_read(silent->state, silent->chip->status_registers[0]));
    ASSERT_HAS(program_set(program, 0x4a, "out3=video1"), "mm1519@0x4b");

    chip->absent = false;
    program_set(program, 0x4a, "out3=video1");
    ASSERT_TEXT(program_state(program, 0x4a), "01= 00=");
    board.trouble_in = 3;
    ASSERT_HAS(program_set(program, 0x48, "audio_mute=off"), "LV7109E at 0x48: group 4 unknown; ");
    ASSERT_CODE(program, MUX_ERROR_GONE);
    CU_ASSERT(g_str_has_suffix(program_take_log(program), ", The adapter is gone"));
    ASSERT_HAS(program_set(program, 0x4a, "out3=video1"), "The adapter is gone");
    g_autoptr(Program) next = program_open(&board, __func__);
    ASSERT_TEXT(program_state(next, 0x4a), "01~ 00~");
}

/* Each letter is a probe: "a" is answered, "n" is not; "." delays the next. */
static const char *send_probes(const char *script, MuxScriptFlags flags)
{
    FakeBoard board = { 0 };
    board_fit(&board, "mm1519", 0x4a);
    g_autoptr(Program) program = program_open(&board, __func__);
    g_autoptr(MuxScript) probes = mux_script_new(NULL);
    GPtrArray *batch = probes->batch;
    g_autoptr(MuxTxn) txn = mux_txn_new();
    for (const char *c = script; *c; c++) {
        txn->wait_us += *c == '.';
        if (!g_ascii_isalpha(*c))
            continue;
        mux_txn_add(txn, *c == 'a' ? 0x4a : (uint8_t)(0x10 + batch->len), false, NULL, 0);
        g_ptr_array_add(batch, txn);
        txn = mux_txn_new();
    }
    CU_ASSERT_EQUAL(
        mux_bench_run_script(program->bench, probes, NULL, NULL, flags, NULL, &program->error),
        !strchr(script, 'n'));
    if (*script == 'n')
        ASSERT_HAS(program->error->message, "No answer from 0x10");
    return program_take_log(program);
}

static void raw_transactions_stop_at_a_nack(void)
{
    ASSERT_TEXT(send_probes("", 0), "");
    ASSERT_TEXT(send_probes("a.a", 0), "w0@0x4a, w0@0x4a");
    ASSERT_TEXT(send_probes("n.a", 0), "w0@0x10");
    ASSERT_TEXT(send_probes("na.a", 0), "w0@0x10");
    ASSERT_TEXT(send_probes("n.na", MUX_SCRIPT_KEEP_GOING), "w0@0x10, w0@0x11, w0@0x4a");
}

static void without_an_adapter_it_only_resolves(void)
{
    g_autoptr(MuxBench) bench = mux_bench_new_offline(the_catalog(), &(MuxBenchClient){ "test" });
    g_autoptr(MuxDevice) device = mux_bench_find_device(bench, "mm1630@0x49", "pca9548a:ch2", NULL);
    ASSERT_TEXT(device->name, "mm1630@0x70:ch2:0x49");
    g_autoptr(GError) error = NULL;
    CU_ASSERT_FALSE(mux_bench_add_device(bench, device, false, &error));
    ASSERT_ERROR(error, MUX_ERROR_NO_ADAPTER, "No adapter");
}

const CU_TestInfo tests[] = {
    { "nothing is written until asked", nothing_is_written_until_asked },
    { "a readable chip is read, changed, verified", a_readable_chip_is_read_changed_and_verified },
    { "a mismatch names the bits", a_mismatch_names_the_bits },
    { "sending again restores a reset chip", sending_again_restores_a_chip_that_was_reset },
    { "the slowest chip sets the speed", the_slowest_chip_sets_the_speed },
    { "a change notices a power cycle", a_change_notices_a_power_cycle_in_another_register },
    { "a poll notices a power cycle", a_poll_notices_a_power_cycle },
    { "a patch is for its own chip type", a_patch_is_for_its_own_chip_type },
    { "nothing is written unless all can be", nothing_is_written_unless_all_of_it_can_be },
    { "a failure halfway says who took what", a_failure_halfway_says_who_took_what },
    { "a refused clear holds back the clamp", a_refused_clear_holds_back_the_clamp },
    { "an audio change that stops says so", an_audio_change_that_stops_says_it_is_muted },
    { "silence or a fault makes the state assumed", silence_or_a_fault_makes_the_state_assumed },
    { "raw transactions stop at a NACK", raw_transactions_stop_at_a_nack },
    { "without an adapter it only resolves", without_an_adapter_it_only_resolves },
    CU_TEST_INFO_NULL,
};

/* What was sent, as later runs and other programs know it. */
#include "base/files.h"
#include "program.h"
#include "suite.h"

static char *record_path(const char *folder, uint8_t address)
{
    g_autofree char *relative = g_strdup_printf("remembered/%s/%02x.ini", folder, address);
    return mux_dir_get_path(MUX_DIR_STATE, relative);
}

static void plant(const char *folder, uint8_t address, const char *record)
{
    g_autofree char *path = record_path(folder, address);
    CU_ASSERT(mux_file_save(path, record, MUX_SAVE_QUICK, NULL));
}

static const char *state_in_next_run(FakeBoard *board, const char *adapter, uint8_t address)
{
    g_autoptr(Program) program = program_open(board, adapter);
    return program_state(program, address);
}

static void set_in_one_run(FakeBoard *board, const char *adapter, uint8_t address,
                           const char *settings)
{
    g_autoptr(Program) program = program_open(board, adapter);
    ASSERT_TEXT(program_set(program, address, settings), "");
}

static void a_later_run_keeps_earlier_routes(void)
{
    FakeBoard board = { 0 };
    const FakeChip *chip = board_fit(&board, "mm1630", 0x48);
    board_fit(&board, "mm1630", 0x49);
    set_in_one_run(&board, "/dev/i2c-1", 0x48, "out1=v2");
    set_in_one_run(&board, "/dev/i2c-1", 0x48, "out2=v3");
    CU_ASSERT_EQUAL(chip->state, 0x0302);
    ASSERT_TEXT(state_in_next_run(&board, "/dev/i2c-1", 0x48), "02~ 03~ 00~ 00~");
    ASSERT_TEXT(state_in_next_run(&board, "/dev/i2c-1", 0x49), "00~ 00~ 00~ 00~");
    ASSERT_TEXT(state_in_next_run(&board, "/dev/i2c-2", 0x48), "00~ 00~ 00~ 00~");
}

/* A new record may be shorter than the old one, by a little or by a lot, or be longer. */
static void a_record_replaces_one_of_any_length(void)
{
    FakeBoard board = { 0 };
    board_fit(&board, "mm1630", 0x48);
    for (size_t length = 1; length < 400; length += 21) {
        g_autofree char *comment = g_strnfill(length, '#');
        g_autofree char *old = g_strconcat(comment, "\nchecksum=0\n", NULL);
        plant(__func__, 0x48, old);
        set_in_one_run(&board, __func__, 0x48, "out1=v2 out2=v3");
        ASSERT_TEXT(state_in_next_run(&board, __func__, 0x48), "02~ 03~ 00~ 00~");
    }
}

static void format_1_is_read(void)
{
    g_autofree char *sample_path =
        g_build_filename(g_getenv("MUXBENCH_TESTS"), "samples/format-1/remembered/48.ini", NULL);
    g_autofree char *sample = NULL;
    CU_ASSERT_FATAL(g_file_get_contents(sample_path, &sample, NULL, NULL));
    FakeBoard board = { 0 };
    board_fit(&board, "lv7109e", 0x48);
    plant("ftdi:FT4X2B%2FB", 0x48, sample);
    g_autoptr(Program) reader = program_open(&board, "ftdi:FT4X2B/B");
    ASSERT_TEXT(program_state(reader, 0x48), "02~ 52~ e2~ 08~ 80? 58~ bf~ 3f~");
    program_set(reader, 0x48, "sa1=dac");
    ASSERT_TEXT(program_take_log(reader), "w9@0x48 0x01 0x02 0x52 0xe2 0x08 0x81 0x58 0xbf 0x3f");
}

static void a_damaged_record_is_unknown_until_written(void)
{
    static const char *const cases[][2] = {
        { "", "00? 00?" },
        { "\xff\xfe junk", "00? 00?" },
        { "[remembered]\nformat=2\nchip=mm1519\n00=60\n01=40\n", "00? 00?" },
        { "[remembered]\nformat=1\nchip=mm1519\n00=6\n01=40\n", "00? 40~" },
        { "[remembered]\nformat=1\nchip=mm1519\n00=\n01=400\n", "00? 40?" },
        { "[remembered]\nformat=1\nchip=max4397\n00=60\n", "00? 00?" },
        { "[remembered]\nformat=1\nchip=mm1519\n00=00\n", "00~ 00?" },
    };
    FakeBoard board = { 0 };
    board_fit(&board, "mm1519", 0x4a);
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        plant(__func__, 0x4a, cases[i][0]);
        ASSERT_TEXT(state_in_next_run(&board, __func__, 0x4a), cases[i][1]);
        set_in_one_run(&board, __func__, 0x4a, "out3=video1 line1=none");
        ASSERT_TEXT(state_in_next_run(&board, __func__, 0x4a), "01~ 00~");
    }
}

static void a_record_cut_anywhere_is_unknown_and_not_sent_again(void)
{
    FakeBoard board = { 0 };
    board_fit(&board, "mm1519", 0x4a);
    set_in_one_run(&board, __func__, 0x4a, "out3=video1 line1=720");
    g_autofree char *path = record_path(__func__, 0x4a), *whole = NULL;
    CU_ASSERT_FATAL(g_file_get_contents(path, &whole, NULL, NULL));
    const unsigned writes = board.writes;
    for (size_t length = 0; whole[length]; length++) {
        g_autofree char *part = g_strndup(whole, length);
        plant(__func__, 0x4a, part);
        g_autoptr(Program) program = program_open(&board, __func__);
        ASSERT_TEXT(program_state(program, 0x4a), "00? 00?");
        ASSERT_HAS(program_resend(program), "muxbench remembers no settings");
    }
    CU_ASSERT_EQUAL(board.writes, writes);
}

static void copy_record(const FakeChip *chip, uint64_t before, void *adapter)
{
    g_autofree char *path = record_path(adapter, chip->address), *text = NULL;
    CU_ASSERT_FATAL(g_file_get_contents(path, &text, NULL, NULL));
    plant("crashed", chip->address, text);
}

static void a_crash_during_a_write_leaves_it_unknown(void)
{
    static char adapter[] = "crashing";
    FakeBoard board = { 0 };
    board_fit(&board, "mm1519", 0x4a);
    set_in_one_run(&board, adapter, 0x4a, "out3=video1");
    board.on_write = copy_record;
    board.data = adapter;
    set_in_one_run(&board, adapter, 0x4a, "out3=video2");
    ASSERT_HAS(state_in_next_run(&board, "crashed", 0x4a), "01? ");
}

static void raw_writes_are_remembered_too(void)
{
    FakeBoard board = { 0 };
    board_fit(&board, "mm1519", 0x4a);
    set_in_one_run(&board, __func__, 0x4a, "out3=video1");
    g_autoptr(Program) program = program_open(&board, __func__);
    program_send(program, 0x4a, "\x60\x40", 2);
    ASSERT_TEXT(state_in_next_run(&board, __func__, 0x4a), "60~ 40~");

    /* With no device to explain it, it can only make the state unknown. */
    g_autoptr(MuxDevice) device = device_at(program, 0x4a);
    CU_ASSERT(mux_bench_remove_device(program->bench, device, NULL));
    ASSERT_TEXT(state_in_next_run(&board, __func__, 0x4a), "60~ 40~");
    program_send(program, 0x4a, "\x00\x00", 2);
    ASSERT_TEXT(state_in_next_run(&board, __func__, 0x4a), "00? 00?");
}

static void a_stray_byte_is_remembered_as_doubt(void)
{
    FakeBoard board = { 0 };
    board_fit(&board, "lv71081e", 0x48);
    g_autoptr(Program) program = program_open(&board, __func__);
    program_set(program, 0x48, "sv1=mute");
    program_send(program, 0x48, "\x09\x00\x00", 3);
    ASSERT_TEXT(program_state(program, 0x48), "05? 52? e2? 88? 80? 51? ff? 3f?");
    ASSERT_TEXT(state_in_next_run(&board, __func__, 0x48), program_state(program, 0x48));
}

static void nothing_is_sent_if_it_cannot_be_stored(void)
{
    g_autofree char *folder = mux_dir_get_path(MUX_DIR_STATE, "remembered/blocked");
    CU_ASSERT(mux_file_save(folder, "a file in the way", MUX_SAVE_QUICK, NULL));
    FakeBoard board = { 0 };
    const FakeChip *chip = board_fit(&board, "mm1630", 0x48);
    g_autoptr(Program) program = program_open(&board, "blocked");
    ASSERT_HAS(program_set(program, 0x48, "out1=v2"), "cannot save the chip's state");
    ASSERT_HAS(program_send(program, 0x48, "\x01", 1), "cannot save the chip's state");
    CU_ASSERT_EQUAL(chip->state, 0);
    ASSERT_TEXT(program_take_log(program), "");
}

static void two_programs_follow_each_other(void)
{
    FakeBoard board = { 0 };
    FakeChip *chip = board_fit(&board, "mm1630", 0x48);
    g_autoptr(Program) window = program_open(&board, __func__);
    g_autoptr(Program) script = program_open(&board, __func__);
    program_set(window, 0x48, "out1=v2");
    program_set(script, 0x48, "out2=v3");
    ASSERT_TEXT(program_read(window, 0x48, MUX_READ_STATUS | MUX_READ_POLL), "");
    ASSERT_TEXT(program_state(window, 0x48), "02~ 03~ 00~ 00~");
    program_set(script, 0x48, "out1=v5");
    program_set(window, 0x48, "out1=v2");
    CU_ASSERT_EQUAL(chip->state, 0x0302);

    chip->state = 0;
    CU_ASSERT(mux_bench_mark_all_power_cycled(script->bench, NULL));
    ASSERT_TEXT(program_state(script, 0x48), "00~ 00~ 00~ 00~");
    program_set(window, 0x48, "out2=v1");
    CU_ASSERT_EQUAL(chip->state, 0x0100);
}

#define ROUNDS 100

/* A raw write has no more right than a change to undo the other program's record. */
static gpointer write_group_1(gpointer program)
{
    bool ok = true;
    for (int i = 1; i <= ROUNDS; i++) {
        ok = !*program_send(program, 0x48, i % 2 ? "\x01\x01" : "\x01\x02", 2) && ok;
        g_thread_yield();
    }
    return GINT_TO_POINTER(ok);
}

static gpointer change_group_4(gpointer program)
{
    bool ok = true;
    for (int i = 1; i <= ROUNDS; i++)
        ok = !*program_set(program, 0x48, i % 2 ? "sv17=enc" : "sv17=vcr") && ok;
    return GINT_TO_POINTER(ok);
}

static gpointer change_group_5(gpointer program)
{
    bool ok = true;
    for (int i = 1; i <= ROUNDS; i++)
        ok = !*program_set(program, 0x48, i % 2 ? "sa1=dac" : "sa1=vcr") && ok;
    return GINT_TO_POINTER(ok);
}

/* Each program only ever flips its own register, so a flip too many is somebody's stale byte. */
static void count_flips(const FakeChip *chip, uint64_t before, void *data)
{
    unsigned *flips = data;
    *flips += before != chip->state;
    g_usleep(20);
}

static void programs_running_at_once_lose_nothing(void)
{
    unsigned flips = 0;
    FakeBoard board = { .on_write = count_flips, .data = &flips };
    const FakeChip *chip = board_fit(&board, "lv71081e", 0x48);
    const GThreadFunc jobs[] = { write_group_1, change_group_4, change_group_5 };
    Program *programs[G_N_ELEMENTS(jobs)];
    GThread *threads[G_N_ELEMENTS(jobs)];
    for (size_t i = 0; i < G_N_ELEMENTS(jobs); i++)
        programs[i] = i == 1 ? program_share(programs[0]) : program_open(&board, __func__);
    ASSERT_TEXT(program_set(programs[0], 0x48, "sv17=enc"), "");
    for (size_t i = 0; i < G_N_ELEMENTS(jobs); i++)
        threads[i] = g_thread_new(NULL, jobs[i], programs[i]);
    for (size_t i = 0; i < G_N_ELEMENTS(jobs); i++) {
        CU_ASSERT(GPOINTER_TO_INT(g_thread_join(threads[i])));
        program_free(programs[i]);
    }
    CU_ASSERT_EQUAL(flips, 3 * ROUNDS - 1); /* sv17 starts at enc */
    CU_ASSERT_EQUAL(chip->state, UINT64_C(0x3fff518389e25202));
    ASSERT_TEXT(state_in_next_run(&board, __func__, 0x48), "02~ 52~ e2~ 89~ 83~ 51~ ff~ 3f~");
}

static void cut_in(const FakeChip *chip, uint64_t before, void *data)
{
    ASSERT_HAS(program_set(data, 0x48, "sv2=mute"), "Another program is in the middle of a change");
}

static void a_program_that_hangs_does_not_hang_the_other(void)
{
    FakeBoard board = { 0 };
    board_fit(&board, "lv71081e", 0x48);
    g_autoptr(Program) slow = program_open(&board, __func__);
    g_autoptr(Program) other = program_open(&board, __func__);
    program_set(slow, 0x48, "");
    board.on_write = cut_in;
    board.data = other;
    ASSERT_TEXT(program_set(slow, 0x48, "sv1=mute"), "");
    CU_ASSERT(g_error_matches(other->error, MUX_ERROR, MUX_ERROR_ADAPTER));
    ASSERT_TEXT(program_take_log(other), "");
}

typedef struct {
    Program *program;
    MuxScript *steps;
} Script;

static gpointer run_script(gpointer data)
{
    const Script *script = data;
    mux_bench_run_script(script->program->bench, script->steps, NULL, NULL, 0, NULL,
                         &script->program->error);
    return NULL;
}

static void tell_of_write(const FakeChip *chip, uint64_t before, void *data)
{
    g_async_queue_push(data, data);
}

static void a_sleeping_script_keeps_other_programs_out(void)
{
    g_autoptr(GAsyncQueue) writes = g_async_queue_new();
    FakeBoard board = { .on_write = tell_of_write, .data = writes };
    board_fit(&board, "lv71081e", 0x48);
    g_autoptr(Program) sleeper = program_open(&board, __func__);
    g_autoptr(Program) window = program_open(&board, __func__);
    g_autoptr(MuxDevice) device = device_at(window, 0x48);
    CU_ASSERT(mux_bench_add_device(window->bench, device, false, NULL));
    g_autoptr(MuxScript) steps = mux_script_new(NULL);
    GPtrArray *batch = steps->batch;
    for (uint32_t i = 0; i < 2; i++) {
        MuxTxn *txn = mux_txn_new();
        mux_txn_add(txn, 0x48, false, (const uint8_t[]){ 0x01, 0x02 }, 2);
        txn->wait_us = i * 60 * G_USEC_PER_SEC;
        g_ptr_array_add(batch, txn);
    }
    GThread *thread =
        g_thread_new(NULL, run_script, &(Script){ .program = sleeper, .steps = steps });
    g_async_queue_pop(writes);
    g_autoptr(GError) error = NULL;
    CU_ASSERT_FALSE(mux_bench_mark_all_power_cycled(window->bench, &error));
    CU_ASSERT(g_error_matches(error, MUX_ERROR, MUX_ERROR_ADAPTER));
    g_cancellable_cancel(sleeper->cancellable);
    g_thread_join(thread);
    CU_ASSERT(g_error_matches(sleeper->error, G_IO_ERROR, G_IO_ERROR_CANCELLED));
    ASSERT_TEXT(program_set(window, 0x48, "sv17=vcr"), "");
    ASSERT_TEXT(state_in_next_run(&board, __func__, 0x48), "02~ 52~ e2~ 89~ 80~ 51~ ff~ 3f~");
}

const CU_TestInfo tests[] = {
    { "a later run keeps earlier routes", a_later_run_keeps_earlier_routes },
    { "a record replaces one of any length", a_record_replaces_one_of_any_length },
    { "format 1 is read", format_1_is_read },
    { "a damaged record is unknown until written", a_damaged_record_is_unknown_until_written },
    { "a record cut anywhere is unknown", a_record_cut_anywhere_is_unknown_and_not_sent_again },
    { "a crash during a write leaves it unknown", a_crash_during_a_write_leaves_it_unknown },
    { "raw writes are remembered too", raw_writes_are_remembered_too },
    { "a stray byte is remembered as doubt", a_stray_byte_is_remembered_as_doubt },
    { "nothing is sent if it cannot be stored", nothing_is_sent_if_it_cannot_be_stored },
    { "two programs follow each other", two_programs_follow_each_other },
    { "programs running at once lose nothing", programs_running_at_once_lose_nothing },
    { "one that hangs does not hang the other", a_program_that_hangs_does_not_hang_the_other },
    { "a sleeping script keeps other programs out", a_sleeping_script_keeps_other_programs_out },
    CU_TEST_INFO_NULL,
};

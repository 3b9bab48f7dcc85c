/* Targets that stretch the clock, and slow edges, on the rig. */
#include "suite.h"

#include "formats/scripts/script.h"
#include "ftdi/controller.h"

#define REGISTERS 16

static const char *const models[] = { "ft232h", "ft2232h" };
static const uint32_t speeds[] = { MUX_SPEED_STANDARD, MUX_SPEED_FAST };
static const char *const places[] = { "stretch", "stretch-ack", "stretch-start" };
static const unsigned lengths_us[] = { 1, 2, 3, 4, 9, 11, 16, 30, 70, 210, 700 };

/* The rig has one target: registers at 0x4a, which hold this before each case. */
static const uint8_t before[REGISTERS] = { 0x47, 0xa5, 0x00, 0xff, 0x80, 0x01, 0x7e, 0x3c };

/* Work to try, what it reads, and the registers after it. */
typedef struct {
    const char *script;
    uint8_t read[4], after[REGISTERS];
} Job;

static const Job jobs[] = {
    { "w1@0x4a 0 r4",
      { 0x47, 0xa5, 0x00, 0xff },
      { 0x47, 0xa5, 0x00, 0xff, 0x80, 0x01, 0x7e, 0x3c } },
    { "w3@0x4a 1 0x96 0x69", { 0 }, { 0x47, 0x96, 0x69, 0xff, 0x80, 0x01, 0x7e, 0x3c } },
};

static MuxEngine *open_engine(const char *model)
{
    g_setenv("RIG_MODEL", model, TRUE);
    MuxLink *link = mux_link_open("ftdi:RIG00001", NULL);
    CU_ASSERT_PTR_NOT_NULL_FATAL(link);
    return mux_engine_new(link, NULL);
}

static MuxBus *open_bus(const char *model, uint32_t hz)
{
    g_unsetenv("RIG_FAULT");
    MuxBus *bus = mux_controller_new(open_engine(model));
    mux_bus_set_speed(bus, hz, NULL);
    return bus;
}

static GPtrArray *run(MuxBus *bus, const char *text, bool wait, GError **error)
{
    g_autoptr(GPtrArray) batch = mux_batch_new();
    g_auto(GStrv) lines = g_strsplit(text, "\n", -1);
    for (char **line = lines; *line; line++) {
        g_autoptr(MuxScript) script = mux_script_parse_words((const char *[]){ *line, NULL }, NULL);
        MuxTxn *txn = mux_txn_copy(script->batch->pdata[0]);
        txn->wait_for_clock = wait;
        g_ptr_array_add(batch, txn);
    }
    mux_bus_run(bus, batch, NULL, error);
    return g_steal_pointer(&batch);
}

/* With no fault. It also makes the bus trust the target, so that it queues whole batches. */
static void set_registers(MuxBus *bus)
{
    g_unsetenv("RIG_FAULT");
    g_ptr_array_unref(
        run(bus, "w17@0x4a 0 0x47 0xa5 0 0xff 0x80 1 0x7e 0x3c 0=\nr4@0x4a", false, NULL));
}

static bool has_registers(MuxBus *bus, const uint8_t expected[REGISTERS])
{
    g_unsetenv("RIG_FAULT");
    g_autoptr(GPtrArray) batch = run(bus, "w1@0x4a 0 r16", false, NULL);
    const MuxTxn *txn = batch->pdata[0];
    return txn->outcome == MUX_OUTCOME_DONE &&
           memcmp(txn->messages[1].data, expected, REGISTERS) == 0;
}

typedef enum { FIRST_USE, TRUSTED, WAITING } Way;

static void try_job(const char *model, uint32_t hz, const char *place, unsigned us, Way way,
                    const Job *job)
{
    g_autoptr(MuxBus) bus = open_bus(model, hz);
    set_registers(bus);
    if (way == FIRST_USE) {
        mux_bus_free(bus);
        bus = open_bus(model, hz);
    }
    g_autofree char *fault = g_strdup_printf("%s=%u", place, us);
    g_setenv("RIG_FAULT", fault, TRUE);
    g_autoptr(GError) error = NULL;
    g_autoptr(GPtrArray) batch = run(bus, job->script, way == WAITING, &error);
    const MuxTxn *txn = batch->pdata[0];
    const MuxMessage *last = &txn->messages[txn->n_messages - 1];
    /* No clock's low time and rise take this long together. */
    const bool must_see = us >= (hz == MUX_SPEED_FAST ? 4 : 20);
    bool right;
    if (error)
        right = way != WAITING && error->code == MUX_ERROR_STRETCH && txn->stretched &&
                txn->outcome == MUX_OUTCOME_FAULT && strstr(error->message, "--stretch") &&
                (has_registers(bus, before) || way == TRUSTED);
    else
        right = txn->outcome == MUX_OUTCOME_DONE && (txn->stretched || !must_see) &&
                (!last->read || memcmp(last->data, job->read, sizeof job->read) == 0) &&
                has_registers(bus, job->after);
    /* The adapter works afterwards. */
    set_registers(bus);
    right = right && has_registers(bus, before);
    if (!right)
        g_printerr("%s, %u Hz, %s, way %d, %s: %s\n", model, hz, fault, way, job->script,
                   error ? error->message : "no error");
    CU_ASSERT(right);
}

static void sweep(Way way)
{
    for (size_t m = 0; m < G_N_ELEMENTS(models); m++)
        for (size_t s = 0; s < G_N_ELEMENTS(speeds); s++)
            for (size_t j = 0; j < G_N_ELEMENTS(jobs); j++) {
                for (size_t p = 0; p < G_N_ELEMENTS(places); p++)
                    for (size_t i = 0; i < G_N_ELEMENTS(lengths_us); i++)
                        try_job(models[m], speeds[s], places[p], lengths_us[i], way, &jobs[j]);
                try_job(models[m], speeds[s], "stretch", 25000, way, &jobs[j]);
                try_job(models[m], speeds[s], "stretch-ack", 25000, way, &jobs[j]);
            }
}

static void test_a_stretch_at_first_use_is_seen_and_changes_no_register(void)
{
    sweep(FIRST_USE);
}

static void test_a_stretch_in_a_queued_transaction_is_seen(void)
{
    sweep(TRUSTED);
}

static void test_waiting_gives_the_right_bytes(void)
{
    sweep(WAITING);
}

static void test_what_follows_a_stretch_is_not_sent_or_is_a_fault(void)
{
    for (Way way = FIRST_USE; way <= TRUSTED; way++) {
        g_autoptr(MuxBus) bus = open_bus("ft232h", MUX_SPEED_FAST);
        if (way == TRUSTED)
            set_registers(bus);
        g_setenv("RIG_FAULT", "stretch=5", TRUE);
        g_autoptr(GPtrArray) batch = run(bus, "w2@0x4a 0 1\nw2@0x4a 1 2", false, NULL);
        const MuxTxn *first = batch->pdata[0], *second = batch->pdata[1];
        CU_ASSERT(first->outcome == MUX_OUTCOME_FAULT && first->stretched);
        CU_ASSERT_EQUAL(second->outcome, way == TRUSTED ? MUX_OUTCOME_FAULT : MUX_OUTCOME_PENDING);
        CU_ASSERT_FALSE(second->stretched);
    }
}

static void test_a_faster_clock_tests_the_target_again(void)
{
    g_autoptr(MuxBus) bus = open_bus("ft232h", MUX_SPEED_STANDARD);
    set_registers(bus);
    mux_bus_set_speed(bus, MUX_SPEED_FAST, NULL);
    g_setenv("RIG_FAULT", "stretch=8", TRUE);
    g_autoptr(GPtrArray) batch = run(bus, "w2@0x4a 0 1\nw2@0x4a 1 2", false, NULL);
    CU_ASSERT_EQUAL(((const MuxTxn *)batch->pdata[1])->outcome, MUX_OUTCOME_PENDING);
    CU_ASSERT(has_registers(bus, before));
}

static void test_a_target_that_holds_the_clock_too_long_is_an_error(void)
{
    for (int wait = 0; wait <= 1; wait++) {
        g_autoptr(MuxBus) bus = open_bus(models[wait], MUX_SPEED_FAST);
        set_registers(bus);
        g_setenv("RIG_FAULT", "stretch=600000000", TRUE);
        g_autoptr(GError) error = NULL;
        g_autoptr(GPtrArray) batch = run(bus, "w2@0x4a 0 1", wait, &error);
        ASSERT_ERROR(error, MUX_ERROR_STRETCH, "over 1 s");
        CU_ASSERT(((const MuxTxn *)batch->pdata[0])->stretched);
        g_setenv("RIG_FAULT", "let-go", TRUE);
        g_ptr_array_unref(run(bus, "w0@0x4a", false, NULL));
        CU_ASSERT(has_registers(bus, before));
    }
}

static void test_a_slow_rise_is_an_error_only_beyond_the_table(void)
{
    static const struct {
        const char *fault;
        uint32_t hz;
        bool legal;
    } cases[] = {
        { "rise=1420", 100000, true },  { "rise=425", 400000, true },
        { "rise=170", 1000000, true },  { "rise=4000", 100000, false },
        { "rise=1200", 400000, false }, { "rise=8000", 20000, true },
    };
    for (size_t m = 0; m < G_N_ELEMENTS(models); m++)
        for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
            g_autoptr(MuxBus) bus = open_bus(models[m], cases[i].hz);
            set_registers(bus);
            g_setenv("RIG_FAULT", cases[i].fault, TRUE);
            g_autoptr(GError) error = NULL;
            g_autoptr(GPtrArray) batch = run(bus, jobs[0].script, false, &error);
            const MuxTxn *txn = batch->pdata[0];
            if (cases[i].legal) {
                CU_ASSERT(!error && memcmp(txn->messages[1].data, jobs[0].read, 4) == 0);
            } else {
                ASSERT_ERROR(error, MUX_ERROR_WIRING, "SCL rises too slowly");
                CU_ASSERT_FALSE(txn->stretched);
            }
        }
}

static void test_each_channel_of_a_switch_is_measured(void)
{
    g_autoptr(MuxBus) bus = open_bus("ft232h", MUX_SPEED_FAST);
    set_registers(bus);
    const MuxSegment channel = {
        .depth = 1, .hops = { { .address = 0x70, .channel = g_intern_string("ch2") } }
    };
    bus->class->expect_segment(bus, &channel);
    g_setenv("RIG_FAULT", "rise=700", TRUE);
    g_autoptr(GError) error = NULL;
    g_autoptr(GPtrArray) batch = run(bus, jobs[1].script, false, &error);
    ASSERT_ERROR(error, MUX_ERROR_WIRING, "SCL rises too slowly");
    CU_ASSERT_EQUAL(((const MuxTxn *)batch->pdata[0])->outcome, MUX_OUTCOME_PENDING);
    /* With better pull-ups, the same bus works again. */
    CU_ASSERT(has_registers(bus, before));
}

static void test_a_line_that_fails_later_is_no_acknowledge(void)
{
    static const char *const cases[][2] = {
        { "sda-low", "SDA is held low" },
        { "scl-low", "SCL is held low" },
    };
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(MuxBus) bus = open_bus("ft232h", MUX_SPEED_FAST);
        set_registers(bus);
        g_setenv("RIG_FAULT", cases[i][0], TRUE);
        g_autoptr(GError) error = NULL;
        g_autoptr(GPtrArray) batch = run(bus, "w0@0x4a", false, &error);
        const MuxTxn *txn = batch->pdata[0];
        ASSERT_ERROR(error, MUX_ERROR_WIRING, cases[i][1]);
        CU_ASSERT(txn->outcome == MUX_OUTCOME_FAULT && !txn->stretched);
        CU_ASSERT_EQUAL(txn->messages[0].address_ack, MUX_ACK_UNKNOWN);
    }
}

const CU_TestInfo tests[] = {
    { "a stretch at first use is seen and changes no register",
      test_a_stretch_at_first_use_is_seen_and_changes_no_register },
    { "a stretch in a queued transaction is seen", test_a_stretch_in_a_queued_transaction_is_seen },
    { "waiting gives the right bytes", test_waiting_gives_the_right_bytes },
    { "what follows a stretch is not sent, or is a fault",
      test_what_follows_a_stretch_is_not_sent_or_is_a_fault },
    { "a faster clock tests the target again", test_a_faster_clock_tests_the_target_again },
    { "a target that holds the clock too long is an error",
      test_a_target_that_holds_the_clock_too_long_is_an_error },
    { "a slow rise is an error only beyond the table",
      test_a_slow_rise_is_an_error_only_beyond_the_table },
    { "each channel of a switch is measured", test_each_channel_of_a_switch_is_measured },
    { "a line that fails later is no acknowledge", test_a_line_that_fails_later_is_no_acknowledge },
    CU_TEST_INFO_NULL,
};

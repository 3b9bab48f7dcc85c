/* Measures how long SCL and SDA take to rise. A test pulse pulls a line low, releases it, waits,
 * and reads it. Each pulse waits for a different time, made by repeating a pin command of known
 * duration. For the shortest waits, the FTDI chip's clock divider (by 5) is turned off. That should
 * make a command five times as quick, but this is not proven. If commands are slower than that, the
 * pulses with the divider on still give a safe result. */
#include "ftdi/measure.h"

#include "base/words.h"

#define SCL MUX_PIN_SCL
#define SDA MUX_PIN_SDA_OUT
/* The pause between test pulses. It is longer than every minimum time of I²C Standard mode. */
#define REST_NS 5000
/* An upper limit for the duration of the command that sets the pins. It has been measured at 550
 * ns. */
#define LONGEST_COMMAND_NS 650
#define QUICK_FACTOR 5
/* The slowest SCL rate that doctor recommends. It allows a longer rise time than the test pulses
 * can measure. */
#define SLOWEST_HZ 10000
#define TIMED_COMMANDS 8000
#define TIMED_TRIES 5

typedef struct {
    bool is_quick; /* true if the chip's clock divider is off for this pulse */
    uint16_t repeats;
} Pulse;

/* How often the pin command is repeated for each test pulse, with the clock divider off and on.
 * Each list is in ascending order. */
static const uint16_t quick_repeats[] = { 0, 1, 2, 3, 4, 5, 6, 8, 10, 13, 16, 18, 22 };
static const uint16_t slow_repeats[] = { 0, 1, 2, 4, 6, 9, 13, 19, 28, 42 };
#define N_PULSES (G_N_ELEMENTS(quick_repeats) + G_N_ELEMENTS(slow_repeats))

static Pulse get_test_pulse(size_t index)
{
    const size_t n_quick = G_N_ELEMENTS(quick_repeats);
    return (Pulse){ .is_quick = index < n_quick,
                    .repeats =
                        index < n_quick ? quick_repeats[index] : slow_repeats[index - n_quick] };
}

/* Returns the least and the greatest possible time from releasing the line to reading it. */
static MuxRise get_release_to_sample_time_range(Pulse pulse)
{
    const uint32_t factor = pulse.is_quick ? QUICK_FACTOR : 1;
    return (MuxRise){
        .least_ns = (pulse.repeats * MUX_MPSSE_COMMAND_NS + MUX_MPSSE_BYTE_NS) / factor,
        .most_ns = (pulse.repeats + 1U) * LONGEST_COMMAND_NS / factor,
    };
}

/* Adds commands that release every line except those in `low`, wait, and read the pins. That gives
 * one reply byte. */
static void add_line_release_and_sample(MuxMpsse *mpsse, uint8_t low, Pulse pulse)
{
    mux_mpsse_add_divide_by_5(mpsse, !pulse.is_quick);
    mux_mpsse_add_hold_line_levels(mpsse, low, (pulse.repeats + 1U) * MUX_MPSSE_COMMAND_NS);
    mux_mpsse_add_read_of_d_pins(mpsse);
    mux_mpsse_add_divide_by_5(mpsse, true);
}

static void add_commands_to_pull_both_lines_low(MuxMpsse *mpsse)
{
    mux_mpsse_add_hold_line_levels(mpsse, SCL, REST_NS / 2);
    mux_mpsse_add_hold_line_levels(mpsse, SCL | SDA, REST_NS / 2);
}

/* Adds the commands for one test pulse, which gives two replies: the level of SCL, and then that of
 * SDA. SDA is released last, so each pulse ends in a STOP. A chip that was left in the middle of a
 * transaction therefore cannot mistake the pulses for a byte. */
static void add_test_pulse(MuxMpsse *mpsse, Pulse pulse)
{
    add_line_release_and_sample(mpsse, SDA, pulse);
    mux_mpsse_add_hold_line_levels(mpsse, SDA, REST_NS);
    add_line_release_and_sample(mpsse, 0, pulse);
    mux_mpsse_add_hold_line_levels(mpsse, 0, REST_NS);
}

/* Works out the rise time of the line `pin` from the test pulses, and returns it as a lower and an
 * upper limit. Each pulse has two bytes in `replies`, one for each line. */
static MuxRise find_rise_time(const uint8_t *replies, uint8_t pin)
{
    MuxRise rise = { .least_ns = 0, .most_ns = MUX_LONGEST_RISE_NS };
    for (size_t i = 0; i < N_PULSES; i++) {
        if (!(replies[2 * i] & pin))
            rise.least_ns =
                MAX(rise.least_ns, get_release_to_sample_time_range(get_test_pulse(i)).least_ns);
    }
    for (size_t i = 0; i < N_PULSES; i++) {
        const uint32_t most_ns = get_release_to_sample_time_range(get_test_pulse(i)).most_ns;
        if (replies[2 * i] & pin && most_ns > rise.least_ns)
            rise.most_ns = MIN(rise.most_ns, most_ns);
    }
    return rise.least_ns ? rise : (MuxRise){ 0 };
}

static bool measure_rise_times(MuxEngine *engine, MuxLines *lines, GError **error)
{
    MuxMpsse *mpsse = &engine->mpsse;
    mux_mpsse_begin_command_list(mpsse);
    for (size_t i = 0; i < N_PULSES; i++) {
        add_commands_to_pull_both_lines_low(mpsse);
        add_test_pulse(mpsse, get_test_pulse(i));
    }
    mux_mpsse_add_hold_line_levels(mpsse, 0, MUX_LONGEST_RISE_NS);
    mux_mpsse_add_read_of_d_pins(mpsse);
    const uint8_t *replies = mux_engine_send_commands_and_get_replies(engine, error);
    if (!replies)
        return false;
    lines->scl = find_rise_time(replies, SCL);
    lines->sda = find_rise_time(replies + 1, MUX_PIN_SDA_IN);
    lines->is_read_back = (replies[2 * N_PULSES] & MUX_PINS_ALL) == MUX_PINS_ALL;
    return true;
}

bool mux_measure_lines(MuxEngine *engine, MuxLines *lines, GError **error)
{
    enum { PULLED, SCL_RELEASED, SDA_RELEASED, SETTLED };
    MuxMpsse *mpsse = &engine->mpsse;
    mux_mpsse_begin_command_list(mpsse);
    add_commands_to_pull_both_lines_low(mpsse);
    mux_mpsse_add_read_of_d_pins(mpsse);
    add_test_pulse(mpsse, get_test_pulse(0));
    mux_mpsse_add_hold_line_levels(mpsse, 0, MUX_LONGEST_RISE_NS);
    mux_mpsse_add_read_of_d_pins(mpsse);
    const uint8_t *pins = mux_engine_send_commands_and_get_replies(engine, error);
    if (!pins)
        return false;
    const bool are_free = (pins[SETTLED] & MUX_PINS_ALL) == MUX_PINS_ALL;
    const bool rose_at_once = pins[SCL_RELEASED] & SCL && pins[SDA_RELEASED] & MUX_PIN_SDA_IN;
    *lines = (MuxLines){ .is_read_back = are_free && !(pins[PULLED] & SCL) };
    return !lines->is_read_back || rose_at_once || measure_rise_times(engine, lines, error);
}

static bool is_scl_too_slow(const MuxLines *lines, uint32_t hz)
{
    return lines->scl.least_ns > mux_timing_for_speed(hz).rise_ns;
}

static bool is_sda_too_slow(const MuxLines *lines, uint32_t hz)
{
    const MuxMpsseTiming timing = mux_timing_for_speed(hz);
    return lines->sda.least_ns > MAX(timing.rise_ns, timing.data_setup_ns);
}

bool mux_lines_can_carry_speed(const MuxLines *lines, uint32_t hz)
{
    return !is_scl_too_slow(lines, hz) && !is_sda_too_slow(lines, hz);
}

uint32_t mux_lines_find_top_speed(const MuxLines *lines)
{
    static const uint32_t speeds[] = { 1000000, 400000, 100000, 50000, 20000 };
    for (size_t i = 0; i < G_N_ELEMENTS(speeds); i++) {
        if (mux_lines_can_carry_speed(lines, speeds[i]))
            return speeds[i];
    }
    return SLOWEST_HZ;
}

char *mux_lines_explain_rise_is_too_slow(const MuxLines *lines, uint32_t hz)
{
    const bool is_scl = is_scl_too_slow(lines, hz);
    const MuxRise *rise = is_scl ? &lines->scl : &lines->sda;
    g_autofree char *speed = mux_format_speed(hz);
    g_autofree char *top_speed = mux_format_speed(mux_lines_find_top_speed(lines));
    return g_strdup_printf("%s rises too slowly for %s: it takes %u to %u ns\n"
                           "Use stronger pull-ups or shorter leads, or a speed of at most %s.",
                           is_scl ? "SCL" : "SDA", speed, rise->least_ns, rise->most_ns, top_speed);
}

/* Times a USB round trip that has `n_sets` commands to set the pins and `n_reads` commands to read
 * them. It repeats that several times, and stores the shortest time in `best_ns`. */
static bool time_round_trip(MuxEngine *engine, uint32_t n_sets, uint32_t n_reads, int64_t *best_ns,
                            GError **error)
{
    *best_ns = INT64_MAX;
    for (int i = 0; i < TIMED_TRIES; i++) {
        mux_mpsse_begin_command_list(&engine->mpsse);
        mux_mpsse_add_hold_line_levels(&engine->mpsse, 0, n_sets * MUX_MPSSE_COMMAND_NS);
        for (uint32_t k = 0; k < n_reads; k++)
            mux_mpsse_add_read_of_d_pins(&engine->mpsse);
        const int64_t began_us = g_get_monotonic_time();
        if (!mux_engine_send_commands_and_get_replies(engine, error))
            return false;
        const int64_t took_ns = (g_get_monotonic_time() - began_us) * 1000;
        *best_ns = MIN(*best_ns, took_ns);
    }
    return true;
}

bool mux_measure_pin_command_times(MuxEngine *engine, MuxCommandTimes *times, GError **error)
{
    int64_t empty_ns, sets_ns, reads_ns;
    if (!time_round_trip(engine, 1, 1, &empty_ns, error) ||
        !time_round_trip(engine, 1 + TIMED_COMMANDS, 1, &sets_ns, error) ||
        !time_round_trip(engine, 1, 1 + TIMED_COMMANDS, &reads_ns, error))
        return false;
    *times = (MuxCommandTimes){
        .set_ns = (uint32_t)(MAX(sets_ns - empty_ns, 0) / TIMED_COMMANDS),
        .read_ns = (uint32_t)(MAX(reads_ns - empty_ns, 0) / TIMED_COMMANDS),
    };
    return true;
}

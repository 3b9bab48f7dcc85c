/* A busy computer can only make a measured time longer. So each time is measured more than once,
 * and the shortest result is used. */
#include "ftdi/stopwatch.h"

#include "base/sort.h"

#include <stdlib.h>

#define N_ROUND_TRIPS 51
/* The clock test is sized so that this many runs would fit in one second. One run is then much
 * longer than a USB frame. */
#define RUNS_PER_S 40
#define MOST_RUNS 12
/* If a measured time differs from the nominal time by less than one part in this many, it is not
 * measured again. */
#define CLOSE_ENOUGH 100

/* Sends the commands so far, and sets `took_us` to the time until the reply arrived. */
static bool time_commands(MuxEngine *engine, int64_t *took_us, GError **error)
{
    const int64_t began_us = g_get_monotonic_time();
    const bool done = mux_engine_send_commands_and_get_replies(engine, error) != NULL;
    *took_us = g_get_monotonic_time() - began_us;
    return done;
}

bool mux_stopwatch_time_round_trip(MuxEngine *engine, MuxRoundTrip *trip, GError **error)
{
    int64_t times_us[N_ROUND_TRIPS];
    for (size_t i = 0; i < N_ROUND_TRIPS; i++) {
        mux_mpsse_begin_command_list(&engine->mpsse);
        mux_mpsse_add_read_of_d_pins(&engine->mpsse);
        if (!time_commands(engine, &times_us[i], error))
            return false;
    }
    qsort(times_us, N_ROUND_TRIPS, sizeof *times_us, mux_compare_int64);
    *trip = (MuxRoundTrip){ .least_us = times_us[0], .median_us = times_us[N_ROUND_TRIPS / 2] };
    return true;
}

static bool measure_clock_frequency(MuxEngine *engine, const MuxRoundTrip *trip,
                                    uint32_t *measured_hz, GError **error)
{
    const uint32_t nominal_hz = engine->mpsse.timing.clock_hz;
    const uint16_t n_bytes = (uint16_t)(nominal_hz / RUNS_PER_S / 8);
    const int64_t n_clocks = INT64_C(8) * n_bytes;
    int64_t best_hz = 0;
    for (int run = 0; run < MOST_RUNS; run++) {
        if (best_hz >= nominal_hz - nominal_hz / CLOSE_ENOUGH)
            break;
        mux_mpsse_begin_command_list(&engine->mpsse);
        mux_mpsse_add_clocks_without_driving_bus(&engine->mpsse, n_bytes);
        int64_t took_us = 0;
        if (!time_commands(engine, &took_us, error))
            return false;
        /* Subtract the USB round trip from the measured time, but at most 1% of that time. A busy
         * computer may have overestimated the round trip, and subtracting too much would make the
         * clock seem too fast. */
        const int64_t clocking_us = took_us - MIN(trip->least_us, took_us / CLOSE_ENOUGH);
        best_hz = MAX(best_hz, n_clocks * G_USEC_PER_SEC / MAX(clocking_us, 1));
    }
    *measured_hz = (uint32_t)MIN(best_hz, UINT32_MAX);
    return true;
}

bool mux_stopwatch_time_clock(MuxEngine *engine, uint32_t hz, const MuxRoundTrip *trip,
                              uint32_t *measured_hz, GError **error)
{
    const MuxMpsseTiming before = engine->mpsse.timing;
    engine->mpsse.timing = mux_timing_for_speed(hz);
    const bool done = measure_clock_frequency(engine, trip, measured_hz, error);
    engine->mpsse.timing = before;
    return done;
}

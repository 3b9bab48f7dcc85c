/* The parts of the FTDI transport that need no USB. */
#include "suite.h"

#include "ftdi/device.h"
#include "ftdi/mpsse.h"
#include "ftdi/pace.h"

static void test_the_clock_is_never_faster_than_asked(void)
{
    for (uint32_t hz = 1000; hz <= 1000000; hz += 997) {
        const MuxMpsseTiming timing = mux_timing_for_speed(hz);
        CU_ASSERT(4000000.0 / (1 + timing.divisor) <= hz);
        CU_ASSERT(timing.phase_ns >= (hz <= 100000 ? 4000 : hz <= 400000 ? 600 : 260));
    }
    CU_ASSERT_EQUAL(mux_timing_for_speed(100000).clock_hz, 66667);
    CU_ASSERT_EQUAL(mux_timing_for_speed(400000).clock_hz, 400000);
}

/* The id that `adapter` opens among those whose bits are set in `which`, or the error. */
static char *choose(unsigned which, const char *adapter)
{
    const MuxFtdiDevice all[] = {
        { NULL, mux_ftdi_find_model(0x0900), "usb-1-1", "ONE" },
        { NULL, mux_ftdi_find_model(0x0900), "usb-1-2.4", "" },
        { NULL, mux_ftdi_find_model(0x0700), "usb-1-3", "DUAL" },
        { NULL, mux_ftdi_find_model(0x0600), "usb-1-4", "UART" },
        { NULL, mux_ftdi_find_model(0x0900), "usb-1-0", "", .denied = true },
    };
    g_autoptr(GArray) devices = g_array_new(FALSE, FALSE, sizeof *all);
    for (size_t i = 0; i < G_N_ELEMENTS(all); i++)
        if (which >> i & 1)
            g_array_prepend_vals(devices, &all[i], 1);
    g_autoptr(GError) error = NULL;
    uint8_t port;
    const MuxFtdiDevice *device = mux_ftdi_choose(devices, adapter, &port, &error);
    return device ? mux_ftdi_format_id(device, port) : g_strdup(error->message);
}

static void test_choosing_an_adapter(void)
{
    enum { ONE = 1, BLANK = 2, DUAL = 4, UART = 8, DENIED = 16 };
    static const struct {
        unsigned which;
        const char *adapter, *expected;
    } cases[] = {
        { ONE | DUAL | UART, "ftdi", "ftdi:ONE" },
        { BLANK, "ftdi", "ftdi:usb-1-2.4" },
        { ONE | BLANK, "FTDI:usb-1-1", "ftdi:ONE" },
        { ONE | DENIED, "ftdi:one", "ftdi:ONE" },
        { ONE | DUAL, "ftdi/B", "ftdi:DUAL/B" },
        { DUAL, "ftdi:DUAL/a", "ftdi:DUAL" },
        { ONE | BLANK, "ftdi", "Several adapters" },
        { DUAL, "ftdi", "only if you name it" },
        { UART, "ftdi", "cannot do I²C" },
        { ONE, "ftdi:TWO", "ftdi:TWO is not plugged in" },
        { ONE | DENIED, "ftdi:TWO", "No permission" },
        { ONE, "ftdi:ONE/B", "has no port B" },
        { DUAL, "ftdi:DUAL/C", "only ports A and B" },
        { ONE, "ftdi/", "is not an adapter" },
        { ONE, "ftdi:", "is not an adapter" },
    };
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autofree char *result = choose(cases[i].which, cases[i].adapter);
        if (g_str_has_prefix(cases[i].expected, "ftdi:") && !strchr(cases[i].expected, ' '))
            ASSERT_TEXT(result, cases[i].expected);
        else
            ASSERT_HAS(result, cases[i].expected);
    }
}

static void test_lost_samples_are_found_by_the_clock(void)
{
    /* Each transfer holds 10 ms of samples. */
    MuxPace pace = { .due_us = 1000000 };
    CU_ASSERT_EQUAL(
        mux_pace_count_lost_samples(&pace, &(MuxDelivery){ 40000, 0, 1009000, 1010100 }), 0);
    /* The host looked half a second late, but the transfer had been waiting all along. */
    CU_ASSERT_EQUAL(mux_pace_count_lost_samples(&pace, &(MuxDelivery){ 40000, 0, 0, 1500000 }), 0);
    /* This one was queued 100 ms after the last had filled. */
    uint64_t lost =
        mux_pace_count_lost_samples(&pace, &(MuxDelivery){ 40000, 1120000, 0, 1500000 });
    CU_ASSERT(lost > 439000 && lost <= 440000);
    /* And this was still filling 20 ms after it should have been full. */
    lost = mux_pace_count_lost_samples(&pace, &(MuxDelivery){ 40000, 0, 1160000, 1500000 });
    CU_ASSERT(lost > 119000 && lost <= 120000);
    CU_ASSERT_EQUAL(
        mux_pace_count_lost_samples(&pace, &(MuxDelivery){ 40000, 0, 1169000, 1500000 }), 0);
}

const CU_TestInfo tests[] = {
    { "the clock is never faster than asked", test_the_clock_is_never_faster_than_asked },
    { "choosing an adapter", test_choosing_an_adapter },
    { "lost samples are found by the clock", test_lost_samples_are_found_by_the_clock },
    CU_TEST_INFO_NULL,
};

#include "ftdi/pace.h"

#include "bench/transport.h"

#define SAMPLES_PER_US (MUX_LISTEN_RATE / G_USEC_PER_SEC)
/* A safety margin for detecting lost samples. The FTDI chip's buffer overflows after 0.25 ms with
 * no USB transfer. So samples count as complete only if the next transfer was queued at least this
 * long before the previous one ended. */
#define LEAD_US 5000
/* The time that the host controller and the kernel need to deliver a full transfer. */
#define HANDOVER_US 3000
/* The adapter's clock and the computer's clock may differ by one part in this many, which is
 * 0.02%. */
#define DRIFT 5000

uint64_t mux_pace_count_lost_samples(MuxPace *pace, const MuxDelivery *delivery)
{
    const int64_t span_us = (int64_t)delivery->count / SAMPLES_PER_US;
    const int64_t end_us = pace->due_us + span_us + span_us / DRIFT + 1;
    if (delivery->queued_us < pace->due_us - LEAD_US &&
        delivery->unfilled_us < end_us + HANDOVER_US) {
        pace->due_us = MIN(end_us, delivery->filled_us);
        return 0;
    }
    const int64_t ended_us = MAX(delivery->queued_us + span_us, delivery->unfilled_us);
    const int64_t missed_us = MAX(ended_us - end_us, 0);
    pace->due_us = end_us + missed_us;
    return delivery->count + missed_us * SAMPLES_PER_US;
}

/* Detects lost samples, which the FTDI chip never reports. It compares the number of samples with
 * the elapsed time. It reports only a loss that is certain, so a slow computer causes no false
 * alarm. This file does not use USB. */
#pragma once

#include <stddef.h>
#include <stdint.h>

typedef struct {
    /* the latest time, on the computer's clock, at which the newest sample can have been taken */
    int64_t due_us;
} MuxPace;

/* The times of one USB transfer of samples, on the monotonic clock. */
typedef struct {
    size_t count;
    int64_t queued_us;   /* the transfer was given to the kernel before this time */
    int64_t unfilled_us; /* when the transfer was last seen to be unfinished */
    int64_t filled_us;   /* when the transfer was first seen to be full */
} MuxDelivery;

/* Checks one transfer for lost samples. Returns 0 if its samples directly follow the previous ones.
 * Otherwise samples were lost somewhere within it, and the caller must drop the whole transfer. The
 * result is then an estimate of all missing samples, including the dropped ones. */
uint64_t mux_pace_count_lost_samples(MuxPace *pace, const MuxDelivery *delivery);

/* Finds lost samples, which the chip never reports, by comparing their count with the time.
 * It uses only what is certain, so a slow host causes no false alarm. No USB here. */
#pragma once

#include <stddef.h>
#include <stdint.h>

typedef struct {
    /* the latest time, on the computer's clock, at which the newest sample can have been taken */
    int64_t due_us;
} MuxPace;

/* One USB transfer of samples, on the monotonic clock. */
typedef struct {
    size_t count;
    int64_t queued_us;   /* the transfer was given to the kernel before this time */
    int64_t unfilled_us; /* when the transfer was last seen to be unfinished */
    int64_t filled_us;   /* when the transfer was first seen to be full */
} MuxDelivery;

/* Returns 0 if these samples directly follow the previous ones. Otherwise there is a gap somewhere
 * among them, and they must be dropped. The result then estimates all missing samples, including
 * these. */
uint64_t mux_pace_count_lost_samples(MuxPace *pace, const MuxDelivery *delivery);

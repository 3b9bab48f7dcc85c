/* A request to read a range of registers that the user has named. */
#pragma once

#include "bench/memory.h"

#include <glib-object.h>

typedef struct {
    size_t first, count; /* by index */
    /* for plain registers: read in bursts, assuming that the chip increments the register number */
    bool in_bursts;
    /* True for a read that repeats automatically. Other work has priority over it, and it is
     * skipped if the previous read has not ended. */
    bool is_repeat;
    /* An optional callback that receives the complete result of the read. That includes two things
     * which the device's state does not store: the registers that gave a NACK, and the values from
     * multi-register reads. It is not called if `owner` has been destroyed. */
    void (*take_dump)(GObject *owner, const MuxDump *dump, bool in_bursts);
    GObject *owner;
} MuxRangeRead;

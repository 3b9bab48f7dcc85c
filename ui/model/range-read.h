/* A read of registers that the user names. */
#pragma once

#include "bench/memory.h"

#include <glib-object.h>

typedef struct {
    size_t first, count; /* by index */
    /* for plain registers: read in bursts, assuming that the chip increments the register number */
    bool in_bursts;
    /* The read is one of a series. Other work has priority, and it is skipped if the previous read
     * has not ended. */
    bool is_repeat;
    /* Optional. It gets everything that was read, while `owner` lives. That is more than the
     * device's state has: NACKs, and values that are right only if the chip auto-increments. */
    void (*take_dump)(GObject *owner, const MuxDump *dump, bool in_bursts);
    GObject *owner;
} MuxRangeRead;

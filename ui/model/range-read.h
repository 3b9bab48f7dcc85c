/* A read of registers that the user names. */
#pragma once

#include "bench/memory.h"

#include <glib-object.h>

typedef struct {
    size_t first, count; /* by index */
    bool in_bursts;      /* of plain registers: the chip is assumed to count up */
    /* It is one of a series. It gives way to other work, and is left out if the last one has not
     * ended. */
    bool is_repeat;
    /* Optional. It gets all that was read, while `owner` lives. The device's state has less: no
     * refusal, and no value that is right only if the chip counts up. */
    void (*take_dump)(GObject *owner, const MuxDump *dump, bool in_bursts);
    GObject *owner;
} MuxRangeRead;

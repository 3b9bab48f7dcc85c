/* A read of registers that the user names. */
#pragma once

#include <stdbool.h>
#include <stddef.h>

typedef struct {
    size_t first, count; /* by index */
    /* It is one of a series. It gives way to other work, and is left out if the last one has not
     * ended. */
    bool is_repeat;
} MuxRangeRead;

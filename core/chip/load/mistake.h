/* One mistake in a description. */
#pragma once

#include "base/error.h"

typedef struct {
    GError *error;
    uint32_t line;
    size_t start; /* the position of the faulty node in the text */
} MuxMistake;

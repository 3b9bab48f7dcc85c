/* Shows on standard error how far long work has come. Short work shows nothing. */
#pragma once

#include "bench/bench.h"

/* Start with it zeroed. */
typedef struct {
    int64_t next_us; /* when it is next shown; 0 before the first news */
    bool is_open;    /* a terminal's last line shows it, and has no end yet */
} MuxProgressLine;

void mux_progress_show(MuxProgressLine *line, MuxProgress progress);
/* Clears a terminal's last line for other text. */
void mux_progress_end(MuxProgressLine *line);

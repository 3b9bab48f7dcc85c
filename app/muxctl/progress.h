/* Shows on standard error how far long work has come. Short work shows nothing. */
#pragma once

#include "bench/bench.h"

/* Initialise this struct with zeros. */
typedef struct {
    int64_t next_us; /* when the progress is next shown; 0 before the first report */
    bool is_open;    /* the terminal's last line shows the progress, and has no line break yet */
} MuxProgressLine;

void mux_progress_show(MuxProgressLine *line, MuxProgress progress);
/* Clears a terminal's last line for other text. */
void mux_progress_end(MuxProgressLine *line);

/* Shows the progress of a long task on standard error. A short task shows nothing. */
#pragma once

#include "bench/bench.h"

/* Initialise this struct with zeros. */
typedef struct {
    int64_t next_us; /* when the progress is next shown; 0 before the first report */
    bool is_open;    /* the terminal's last line shows the progress, and has no line break yet */
} MuxProgressLine;

void mux_progress_show(MuxProgressLine *line, MuxProgress progress);
/* Erases the progress from the terminal's last line, so that other text can be printed. */
void mux_progress_end(MuxProgressLine *line);

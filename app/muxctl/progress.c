#include "progress.h"

#include <stdio.h>
#include <unistd.h>

#define FIRST_DELAY_US (500 * G_TIME_SPAN_MILLISECOND)
#define TERMINAL_INTERVAL_US (100 * G_TIME_SPAN_MILLISECOND)
/* If standard error is a file, each report adds a line and cannot overwrite the last one. */
#define FILE_INTERVAL_US (2 * G_TIME_SPAN_SECOND)
#define CLEAR_LINE "\r\033[K"

void mux_progress_show(MuxProgressLine *line, MuxProgress progress)
{
    static const char *const stages[] = { [MUX_STAGE_READING] = "reading",
                                          [MUX_STAGE_WRITING] = "writing",
                                          [MUX_STAGE_VERIFYING] = "verifying" };
    const int64_t now_us = g_get_monotonic_time();
    if (!line->next_us)
        line->next_us = now_us + FIRST_DELAY_US;
    if (now_us < line->next_us)
        return;
    line->is_open = isatty(STDERR_FILENO);
    line->next_us = now_us + (line->is_open ? TERMINAL_INTERVAL_US : FILE_INTERVAL_US);
    fprintf(stderr, "%smuxctl: %s, %u of %u%s", line->is_open ? CLEAR_LINE : "",
            stages[progress.stage], progress.done, progress.total, line->is_open ? "" : "\n");
}

void mux_progress_end(MuxProgressLine *line)
{
    if (line->is_open)
        fputs(CLEAR_LINE, stderr);
    line->is_open = false;
}

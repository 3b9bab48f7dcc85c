/* Summarises a group of log rows in a few words: what the user did, and with what result. */
#pragma once

#include "log/store.h"

typedef struct {
    uint64_t main_row; /* the most important row: the first error, or else the first write */
    guint n_main;      /* the number of rows in the group that are as important as `main_row` */
    char *device;      /* such as "tv", "3 devices", "Pin C5" or "Pins"; may be empty */
    char *meaning;
    /* the noun to use when counting the rows: "transaction", or "row" if the group has a pin's
     * row */
    const char *row_noun;
    /* "Prohibited", "Failed", "Alarm", "Differs", "Read back", "Sent", or empty if there is nothing
     * to say
     */
    const char *result;
} MuxLogSummary;

/* Returns a summary of one group of log rows. `rows` has their numbers, as uint64_t in ascending
 * order. There must be at least one, and all must be in the log. With `with_title`, the summary's
 * meaning starts with the group's title. Clear the result. */
MuxLogSummary mux_log_summarize(MuxLog *log, const GArray *rows, bool with_title);
void mux_log_summary_clear(MuxLogSummary *summary);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(MuxLogSummary, mux_log_summary_clear)

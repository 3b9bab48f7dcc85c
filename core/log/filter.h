/* A filter that decides which rows of a log are shown. */
#pragma once

#include "log/store.h"

typedef enum { MUX_DIRECTION_ANY, MUX_DIRECTION_WRITES, MUX_DIRECTION_READS } MuxFilterDirection;

/* Which polls are shown. A poll that failed or found an alarm is always shown. */
typedef enum { MUX_POLLS_CHANGES, MUX_POLLS_ALL, MUX_POLLS_NONE } MuxPolls;

/* Which rows of a log to show. A filter of all zeros hides only the polls that found nothing new. A
 * gap is hidden only by a search `text` that it does not match. Markers and pin rows are hidden
 * only by `text` or by `errors_only`. */
typedef struct {
    bool by_path;
    MuxPath path;
    /* show only reads or only writes; sending the register number for a read does not count as a
     * write */
    MuxFilterDirection direction;
    MuxPolls polls;
    bool errors_only; /* show only the rows that have one of the MUX_ROW_PROBLEM flags */
    /* The search text, or NULL. A row is shown if each word and each "quoted phrase" occurs in its
     * bytes, device, author or meaning, ignoring letter case. */
    const char *text;
} MuxLogFilter;

/* A filter in a parsed form, which is quick to apply to many rows. */
typedef struct MuxLogMatcher MuxLogMatcher;

/* Returns a matcher for `filter`. The matcher keeps no pointer to `filter`. Free the result. */
MuxLogMatcher *mux_log_matcher_new(const MuxLogFilter *filter);
void mux_log_matcher_free(MuxLogMatcher *matcher);
/* Whether the row passes the filter. `info` is from mux_log_get_info for that row. */
bool mux_log_matcher_accepts(const MuxLogMatcher *matcher, MuxLog *log, uint64_t row,
                             const MuxRowInfo *info);

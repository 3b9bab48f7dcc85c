/* Which rows of a log are shown. */
#pragma once

#include "log/store.h"

typedef enum { MUX_DIRECTION_ANY, MUX_DIRECTION_WRITES, MUX_DIRECTION_READS } MuxFilterDirection;

/* A poll that failed or found an alarm is always shown. */
typedef enum { MUX_POLLS_CHANGES, MUX_POLLS_ALL, MUX_POLLS_NONE } MuxPolls;

/* Which rows of a log to show. A filter of all zeros hides only the polls that found nothing new. A
 * gap is hidden only by a search `text` that it does not match. Markers and pin rows are hidden
 * only by `text` or by `errors_only`. */
typedef struct {
    bool by_path;
    MuxPath path;
    /* writing a register number before a read does not count as a write */
    MuxFilterDirection direction;
    MuxPolls polls;
    bool errors_only; /* only rows with a flag of MUX_ROW_PROBLEM */
    /* Words and "quoted phrases" that must all be in a row's bytes, device, author or meaning, in
     * any letter case; or NULL. */
    const char *text;
} MuxLogFilter;

/* A filter that is prepared for testing many rows. */
typedef struct MuxLogMatcher MuxLogMatcher;

/* Copies what it needs of `filter`. Free the result. */
MuxLogMatcher *mux_log_matcher_new(const MuxLogFilter *filter);
void mux_log_matcher_free(MuxLogMatcher *matcher);
/* Whether the row passes the filter. `info` is from mux_log_get_info for that row. */
bool mux_log_matcher_accepts(const MuxLogMatcher *matcher, MuxLog *log, uint64_t row,
                             const MuxRowInfo *info);

/* Which rows of a log are shown. */
#pragma once

#include "log/store.h"

typedef enum { MUX_DIRECTION_ANY, MUX_DIRECTION_WRITES, MUX_DIRECTION_READS } MuxDirection;

/* A poll that failed is always shown. */
typedef enum { MUX_POLLS_CHANGES, MUX_POLLS_ALL, MUX_POLLS_NONE } MuxPolls;

/* Zeroed, it hides only the polls that changed nothing. Markers and gaps are landmarks, which only
 * `text` can hide. */
typedef struct {
    bool by_address;
    uint8_t address;
    MuxDirection direction; /* the register number before a read is not a write */
    MuxPolls polls;
    bool errors_only;
    /* Words and "quoted phrases" that must all be in a row's bytes, chip or meaning, in any letter
     * case; or NULL. */
    const char *text;
} MuxLogFilter;

/* A filter made ready for many rows. */
typedef struct MuxLogMatcher MuxLogMatcher;

/* Copies what it needs of `filter`. */
MuxLogMatcher *mux_log_matcher_new(const MuxLogFilter *filter);
void mux_log_matcher_free(MuxLogMatcher *matcher);
bool mux_log_matcher_accepts(MuxLogMatcher *matcher, MuxLog *log, uint64_t row);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(MuxLogMatcher, mux_log_matcher_free)

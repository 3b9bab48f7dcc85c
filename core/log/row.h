/* Facts about a log row, such as its flags and its search text. The store computes them once, when
 * the row is added, so that filters and views are quick. */
#pragma once

#include "log/entry.h"

#define MUX_LOG_NO_ROW G_MAXUINT64
/* A group can span at most this many rows. */
#define MUX_LOG_GROUP_SPAN G_MAXUINT16

typedef enum {
    /* the transaction got a NACK, was cut off, or had a fault. A NACK during a scan does not
     * count. */
    MUX_ROW_FAILED = 1 << 0,
    MUX_ROW_PROHIBITED = 1 << 1,
    MUX_ROW_POLL = 1 << 2,
    MUX_ROW_QUIET = 1 << 3,    /* a poll that found no change, apart from new measurements */
    MUX_ROW_WROTE = 1 << 4,    /* the row wrote data, and not only a register number */
    MUX_ROW_DIFFERED = 1 << 5, /* the row read a value that differs from the known value */
    MUX_ROW_REPEATED = 1 << 6, /* the row has the same failure as the first row of its group */
    MUX_ROW_NOTE = 1 << 7,     /* the row has no transaction: it is a marker, a gap or a pin */
    MUX_ROW_ALARM = 1 << 8,    /* the row read an alarm, and is not a quiet poll */
    MUX_ROW_PIN = 1 << 9,
    /* a memory answered NACK while busy with a write; this is no failure */
    MUX_ROW_WAITING = 1 << 10,
    MUX_ROW_ERROR = MUX_ROW_FAILED | MUX_ROW_PROHIBITED,
    MUX_ROW_PROBLEM = MUX_ROW_ERROR | MUX_ROW_ALARM | MUX_ROW_DIFFERED,
} MuxRowFlags;

typedef struct {
    MuxRowFlags flags;
    /* The number of the first row in this row's group. A group is all rows of one user request, or
     * one failure with its repeats. */
    uint64_t group;
    /* The row's position on the timeline. Normally that is its time, but it is never earlier than
     * the previous row. Rows with no time are placed one after the other. */
    int64_t start_ns;
    const char *words; /* the search text, for mux_row_text_contains_phrase; it is valid while the
                          row is in the log */
} MuxRowInfo;

/* Returns the entry's flags; it never sets MUX_ROW_REPEATED. It also sets `words` to the text in
 * which the user's searches look. */
MuxRowFlags mux_row_get_flags_and_search_text(const MuxEntry *entry, GString *words);
/* Whether the search text `words` contains `phrase`, which must be case-folded. A byte is found
 * with or without "0x". */
bool mux_row_text_contains_phrase(const char *words, const char *phrase);
/* Whether a row with these flags waited for a busy memory, and wrote nothing. */
bool mux_row_only_waited_for_busy_memory(MuxRowFlags flags);
/* Whether the row is a scan's probe that nothing answered. */
bool mux_row_is_unanswered_scan_probe(const MuxEntry *entry);
/* Returns the transaction's duration. If that was not measured, it returns the duration at 100 kHz.
 * For a row with no transaction it returns 0. */
int64_t mux_row_get_duration(const MuxEntry *entry);

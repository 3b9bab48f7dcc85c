/* The facts that the store works out once for each new row, so that filters and views need not. */
#pragma once

#include "log/entry.h"

#define MUX_LOG_NO_ROW G_MAXUINT64
/* The greatest distance, in rows, from a group's first row to any other of its rows. */
#define MUX_LOG_GROUP_SPAN G_MAXUINT16

typedef enum {
    /* the transaction got a NACK, was cut off, or had a fault. A NACK during a scan does not
     * count. */
    MUX_ROW_FAILED = 1 << 0,
    MUX_ROW_PROHIBITED = 1 << 1,
    MUX_ROW_POLL = 1 << 2,
    MUX_ROW_QUIET = 1 << 3,    /* a poll in which only measured numbers changed, or nothing */
    MUX_ROW_WROTE = 1 << 4,    /* it wrote more than a register number */
    MUX_ROW_DIFFERED = 1 << 5, /* it read something other than what was known */
    MUX_ROW_REPEATED = 1 << 6, /* the row repeats the failure of the first row of its group */
    MUX_ROW_NOTE = 1 << 7,     /* it has no transaction: a marker, a gap or a pin */
    MUX_ROW_ALARM = 1 << 8,    /* it read an alarm, and is not a quiet poll */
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
    /* The row's position on the timeline. That is its time, but it never runs backwards. Rows with
     * no time are placed one after the other. */
    int64_t start_ns;
    const char
        *words; /* for mux_row_text_contains_phrase; valid as long as the row is in the log */
} MuxRowInfo;

/* Returns the entry's flags, except MUX_ROW_REPEATED. Sets `words` to the text that a search
 * examines. */
MuxRowFlags mux_row_get_flags_and_search_text(const MuxEntry *entry, GString *words);
/* Whether `phrase`, which is case-folded, is in `words`. Bytes are found with or without "0x". */
bool mux_row_text_contains_phrase(const char *words, const char *phrase);
/* Whether a row with these flags waited for a busy memory, and wrote nothing. */
bool mux_row_only_polled_busy_memory(MuxRowFlags flags);
/* Whether the row is a scan's probe that nothing answered. */
bool mux_row_is_unanswered_scan_probe(const MuxEntry *entry);
/* How long it took, or else how long it would take at 100 kHz. 0 if it has no transaction. */
int64_t mux_row_get_duration(const MuxEntry *entry);

/* Formats the parts of a log row as text. The window and muxctl both use these functions. A
 * function with the argument `out` appends to it. */
#pragma once

#include "chip/explain.h"
#include "log/entry.h"

#define MUX_NO_TIME INT64_MIN

/* Whether a time counts from 1970, rather than from the start of a capture file. */
bool mux_time_is_wall_clock(int64_t time_ns);

/* Whether the entry has a time. It has none if it comes from a file format with no times. */
bool mux_entry_has_time(const MuxEntry *entry);

/* Appends a time. A wall-clock time looks like "12:01:07.412345", in local time. A time in a
 * capture is in seconds, like "0.001250". */
void mux_format_time(int64_t time_ns, GString *out);
/* Appends the time since the previous row, such as "+250 µs", "+1.25 ms" or "+3.00 s". */
void mux_format_gap(int64_t gap_ns, GString *out);

/* Returns a short name for the row's target: the user's name for the device, or its chip's name, or
 * its path. It is "Pin C5" for a pin, and empty for a marker. Free the result. */
char *mux_format_device(const MuxEntry *entry);
/* Returns the entry's chip with its address, such as "MAX4397 at 0x4a", or "tv at 0x4a" if the user
 * named it. Use it when a transaction reaches several chips. Free the result. */
char *mux_format_chip_at_path(const MuxEntry *entry);
/* Appends each message with its acknowledges, such as "0x4a W A 00 A 0x4a R A 47 N". */
void mux_format_bytes(const MuxTxn *txn, GString *out);
/* Appends the row's meaning on one line: any failure, the effect on each known chip, and the note.
 * If there are several chips, each is named. Returns whether the transaction was prohibited for any
 * chip. */
bool mux_format_meaning_and_test_prohibited(const MuxEntry *entry, GString *out);
/* Appends the same text as mux_format_meaning_and_test_prohibited. Returns the flags that
 * mux_explain_txn found for all chips. */
MuxExplainFlags mux_format_meaning_and_get_flags(const MuxEntry *entry, GString *out);
/* Appends a whole row, with no line end: its time, the time since the previous row, its bytes, its
 * device and its meaning. `previous_ns` is the time of the previous row, or MUX_NO_TIME. An unknown
 * time is shown as "-". */
void mux_format_entry(const MuxEntry *entry, int64_t previous_ns, GString *out);

/* Returns the name for a CSV log or JSON: "command", "poll", "raw", "scan", "heard", "marker",
 * "gap" or "pin". */
const char *mux_entry_kind_name(MuxEntryKind kind);
/* Returns the name for a CSV log or JSON: "unset", "unknown", "low" or "high". */
const char *mux_format_pin_level(MuxPinLevel level);
/* Returns the name for a CSV log or JSON, such as "done", "nack", "fault" or "cut". */
const char *mux_outcome_name(MuxOutcome outcome);

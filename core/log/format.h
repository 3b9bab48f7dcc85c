/* The text of a log's row, the same in both programs. Each function with `out` appends to it. */
#pragma once

#include "chip/explain.h"
#include "log/entry.h"

#define MUX_NO_TIME INT64_MIN

/* Whether a time counts from 1970, rather than from the start of a capture file. */
bool mux_time_is_wall_clock(int64_t time_ns);

/* False for an entry from a file that holds no times. */
bool mux_entry_has_time(const MuxEntry *entry);

/* Local time of day, "12:01:07.412345", or seconds into a capture, "0.001250". */
void mux_format_time(int64_t time_ns, GString *out);
/* The time since the row before: "+250 µs", "+1.25 ms", "+3.00 s". */
void mux_format_gap(int64_t gap_ns, GString *out);

/* Returns a short name for the row's target: the user's name for the device, or its chip's name, or
 * its path. It is "Pin C5" for a pin, and empty for a marker. Free the result. */
char *mux_format_device(const MuxEntry *entry);
/* Returns the entry's chip and its address, for a transaction that reaches several chips: "MAX4397
 * at 0x4a", or "tv at 0x4a" if the user named it. Free the result. */
char *mux_format_chip_at_path(const MuxEntry *entry);
/* Every message with its acknowledges: "0x4a W A 00 A  0x4a R A 47 N". */
void mux_format_bytes(const MuxTxn *txn, GString *out);
/* Appends one line: any failure, the effect on each known chip, and the note. With several chips,
 * each is named. Returns whether the transaction was prohibited for any chip. */
bool mux_format_meaning_and_test_prohibited(const MuxEntry *entry, GString *out);
/* Appends the same text as mux_format_meaning_and_test_prohibited. Returns the flags that
 * mux_explain_txn found for all chips. */
MuxExplainFlags mux_format_meaning_and_get_flags(const MuxEntry *entry, GString *out);
/* A whole row with no line end: time, gap, bytes, device and meaning. `previous_ns` is the time of
 * the row before, or MUX_NO_TIME if there is none. A time that is not known is "-". */
void mux_format_entry(const MuxEntry *entry, int64_t previous_ns, GString *out);

/* As in a CSV log and in JSON: "command", "poll", "raw", "scan", "heard", "marker", "gap" or "pin".
 */
const char *mux_entry_kind_name(MuxEntryKind kind);
/* As in a CSV log and in JSON: "unset", "unknown", "low" or "high". */
const char *mux_format_pin_level(MuxPinLevel level);
/* As in a CSV log and in JSON: "pending", "done", "nack", "fault" or "cut". */
const char *mux_outcome_name(MuxOutcome outcome);

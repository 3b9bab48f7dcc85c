/* The log in memory, for the main thread alone. Rows are numbered as they come, and a number is
 * never used again. Chips must outlive it and its snapshots.
 *
 * Signal "changed" (no arguments): rows came or left. It is emitted from the main loop, once for
 * any number of appends. */
#pragma once

#include "log/entry.h"

#include <glib-object.h>

/* Beyond either limit the oldest rows leave, up to 1,024 at a time. */
#define MUX_LOG_MAX_ROWS 1000000
#define MUX_LOG_MAX_BYTES ((size_t)256 * 1024 * 1024)

#define MUX_LOG_NO_ROW G_MAXUINT64

typedef enum {
    MUX_ROW_FAILED = 1 << 0, /* refused, cut off, lost or a fault; silence in a scan is none */
    MUX_ROW_PROHIBITED = 1 << 1,
    MUX_ROW_POLL = 1 << 2,
    MUX_ROW_QUIET = 1 << 3, /* a poll that changed nothing */
} MuxRowFlags;

#define MUX_TYPE_LOG (mux_log_get_type())
G_DECLARE_FINAL_TYPE(MuxLog, mux_log, MUX, LOG, GObject)

MuxLog *mux_log_new(void);
/* At least `rows` stay, unless they take more than `bytes`. */
void mux_log_set_limits(MuxLog *log, uint64_t rows, size_t bytes);
/* Copies what it needs of `entry`. */
void mux_log_append(MuxLog *log, const MuxEntry *entry);
void mux_log_clear(MuxLog *log);

/* The rows are those from the first up to, but without, the end. */
uint64_t mux_log_get_first(MuxLog *log);
uint64_t mux_log_get_end(MuxLog *log);
/* How many have left because of the limits since it was last cleared. */
uint64_t mux_log_get_dropped(MuxLog *log);
/* Whether anything but a silent scan went to `address`; `chip` is the last known there, or NULL. */
bool mux_log_has_address(MuxLog *log, uint8_t address, const MuxChip **chip);

/* NULL if there is no such row. It holds until the next call on the log. */
const MuxEntry *mux_log_peek(MuxLog *log, uint64_t row);
/* The same, but faster and with a NULL `before`. */
const MuxEntry *mux_log_peek_wire(MuxLog *log, uint64_t row);
MuxRowFlags mux_log_get_flags(MuxLog *log, uint64_t row);
/* The chip at `address` as it stood just after `row`. False if no row tells of a chip there. */
bool mux_log_get_state(MuxLog *log, uint64_t row, uint8_t address, const MuxChip **chip,
                       MuxState *state);

/* The rows as they are now, without copying them. Any one thread may walk and free it. */
typedef struct MuxLogSnapshot MuxLogSnapshot;

MuxLogSnapshot *mux_log_snapshot_new(MuxLog *log);
void mux_log_snapshot_free(MuxLogSnapshot *snapshot);
/* The next row, from the oldest on, or NULL after the last. It holds until the next call. */
const MuxEntry *mux_log_snapshot_next(MuxLogSnapshot *snapshot);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(MuxLogSnapshot, mux_log_snapshot_free)

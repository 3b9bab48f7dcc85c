/* The log in memory, for the main thread alone. Rows are numbered as they come, and a number is
 * never used again. Chip types must outlive it and its snapshots.
 *
 * Signal "changed" (no arguments): rows came or left. It is emitted from the main loop, once for
 * any number of appends. */
#pragma once

#include "log/lanes.h"

#include <glib-object.h>

/* When the log is a little over either limit, the oldest rows are dropped, just before "changed" is
 * emitted. */
#define MUX_LOG_MAX_ROWS 1000000
#define MUX_LOG_MAX_BYTES ((size_t)256 * 1024 * 1024)

#define MUX_TYPE_LOG (mux_log_get_type())
G_DECLARE_FINAL_TYPE(MuxLog, mux_log, MUX, LOG, GObject)

/* Unref it. Its property "max-rows" is MUX_LOG_MAX_ROWS. */
MuxLog *mux_log_new(void);
/* Copies what it needs of `entry`. */
void mux_log_append(MuxLog *log, const MuxEntry *entry);

/* Removes all rows, and emits "changed" at once. */
void mux_log_clear(MuxLog *log);

/* How many rows have left because of the limits. */
uint64_t mux_log_count_dropped(MuxLog *log);
/* The log has the rows from the first up to, but not including, the end. */
uint64_t mux_log_get_first(MuxLog *log);
uint64_t mux_log_get_end(MuxLog *log);
/* An array of MuxLane, in the order of their paths. The log owns it. */
const GPtrArray *mux_log_get_lanes(MuxLog *log);
/* False if it came from a file that holds no times. */
bool mux_log_has_times(MuxLog *log);

/* Returns the entry of a row, or NULL if there is no such row. It is valid until the next peek or
 * append. */
const MuxEntry *mux_log_peek(MuxLog *log, uint64_t row);
/* Returns the entry of a row like mux_log_peek, but faster, and with a NULL `before`. */
const MuxEntry *mux_log_peek_without_state(MuxLog *log, uint64_t row);
/* `row` must be in the log. */
MuxRowInfo mux_log_get_info(MuxLog *log, uint64_t row);
/* Returns the state of the device at `path` just after `row`, and its chip type. Returns NULL if no
 * row has a device there. Free the result. */
MuxState *mux_log_get_state(MuxLog *log, uint64_t row, const MuxPath *path, const MuxChip **chip);

/* The log's present rows, shared and not copied. Any one thread may read and free a snapshot. */
typedef struct MuxLogSnapshot MuxLogSnapshot;

/* Returns a snapshot of the log, which another thread can read. `rows` lists the row numbers to
 * include (uint64_t, ascending), or is NULL for all rows. The snapshot keeps a reference to
 * `rows`. */
MuxLogSnapshot *mux_log_snapshot_new(MuxLog *log, GArray *rows);
void mux_log_snapshot_free(MuxLogSnapshot *snapshot);
/* An array of MuxDevice, with unknown states: the known chips of the whole log, even those whose
 * rows the snapshot leaves out. The snapshot owns the array. */
const GPtrArray *mux_log_snapshot_get_devices(const MuxLogSnapshot *snapshot);
/* An array of text: the names of the pins in the whole log. The snapshot owns the array. */
const GPtrArray *mux_log_snapshot_get_pins(const MuxLogSnapshot *snapshot);
/* The next row, from the oldest on, or NULL after the last. It is valid until the next call. */
const MuxEntry *mux_log_snapshot_next(MuxLogSnapshot *snapshot);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(MuxLogSnapshot, mux_log_snapshot_free)

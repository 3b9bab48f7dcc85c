/* The log in memory. Use it only on the main thread. Each new row gets the next number, and a
 * number is never used again. The chip types in its rows must live as long as the log and its
 * snapshots.
 *
 * The signal "changed" (no arguments) is emitted after rows were added or dropped. It comes from
 * the main loop, only once for any number of new rows. */
#pragma once

#include "log/lanes.h"

#include <glib-object.h>

/* The limits on a log's size. When a log is a little over either limit, its oldest rows are
 * dropped, just before "changed" is emitted. */
#define MUX_LOG_MAX_ROWS 1000000
#define MUX_LOG_MAX_BYTES ((size_t)256 * 1024 * 1024)

#define MUX_TYPE_LOG (mux_log_get_type())
G_DECLARE_FINAL_TYPE(MuxLog, mux_log, MUX, LOG, GObject)

/* Returns an empty log. Its property "max-rows" starts as MUX_LOG_MAX_ROWS. Unref it. */
MuxLog *mux_log_new(void);
/* Appends a row to the log. The log keeps no pointer to `entry`. */
void mux_log_append(MuxLog *log, const MuxEntry *entry);

/* Removes all rows, and emits "changed" at once. */
void mux_log_clear(MuxLog *log);

/* Returns how many old rows were dropped because the log reached its size limit. */
uint64_t mux_log_count_dropped(MuxLog *log);
/* These return the number of the log's first row, and the number after its last row. */
uint64_t mux_log_get_first(MuxLog *log);
uint64_t mux_log_get_end(MuxLog *log);
/* Returns the log's lanes (a list of MuxLane), sorted by path. The log owns the array. */
const GPtrArray *mux_log_get_lanes(MuxLog *log);
/* Whether the log's rows have times. They have none if the log comes from a file format with no
 * times. */
bool mux_log_has_times(MuxLog *log);

/* Returns the entry of a row, or NULL if there is no such row. It is valid until the next peek or
 * append. */
const MuxEntry *mux_log_peek(MuxLog *log, uint64_t row);
/* Returns the entry of a row like mux_log_peek, but faster, and with a NULL `before`. */
const MuxEntry *mux_log_peek_without_state(MuxLog *log, uint64_t row);
/* Returns the flags and the timeline position of `row`, which must be in the log. */
MuxRowInfo mux_log_get_info(MuxLog *log, uint64_t row);
/* Returns the state of the device at `path` just after `row`, and sets `chip` to its type. Returns
 * NULL if no row of the log has a device at that path. Free the result. */
MuxState *mux_log_get_state(MuxLog *log, uint64_t row, const MuxPath *path, const MuxChip **chip);

/* A snapshot of the log's rows. It shares their memory with the log, so it is cheap to make. It may
 * be read and freed on another thread. */
typedef struct MuxLogSnapshot MuxLogSnapshot;

/* Returns a snapshot of the log, which another thread can read. `rows` lists the row numbers to
 * include (uint64_t, ascending), or is NULL for all rows. The snapshot keeps a reference to
 * `rows`. */
MuxLogSnapshot *mux_log_snapshot_new(MuxLog *log, GArray *rows);
void mux_log_snapshot_free(MuxLogSnapshot *snapshot);
/* Returns the known chips of the whole log, as an array of MuxDevice with unknown states. That
 * includes chips with no row in the snapshot. The snapshot owns the array. */
const GPtrArray *mux_log_snapshot_get_devices(const MuxLogSnapshot *snapshot);
/* Returns the names of all pins in the whole log. The snapshot owns the array. */
const GPtrArray *mux_log_snapshot_get_pins(const MuxLogSnapshot *snapshot);
/* Returns the snapshot's next row, starting with the oldest. Returns NULL after the last row. The
 * entry is valid until the next call. */
const MuxEntry *mux_log_snapshot_next(MuxLogSnapshot *snapshot);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(MuxLogSnapshot, mux_log_snapshot_free)

/* An index of a log's rows by device and by time. A timeline uses it to find the visible rows
 * quickly. */
#pragma once

#include "log/row.h"

/* The rows of a lane are kept in three separate lists, called tracks: quiet polls, normal rows and
 * failures. */
typedef enum { MUX_TRACK_QUIET, MUX_TRACK_NORMAL, MUX_TRACK_FAILED, MUX_N_TRACKS } MuxTrack;

typedef struct {
    int64_t start_ns;
    uint64_t row;
} MuxTrackItem;

typedef struct {
    /* True if the lane is for one device. It is false for a pin's lane, and for the last lane,
     * which has markers, gaps, scans and addresses that never answered. */
    bool has_path;
    bool is_pin; /* true for a pin's lane; `name` is then the pin's name */
    MuxPath path;
    const MuxChip *chip;          /* the last chip that was known at this path, or NULL */
    const char *given_name;       /* the user's name for the device, or NULL */
    char *name;                   /* the device's name, as mux_format_device gives it */
    GArray *tracks[MUX_N_TRACKS]; /* of MuxTrackItem, oldest first */

    /* If the lane's last row was a failure: a key for the kind of failure, and the first row of its
     * group. A repeat of that failure joins the group. */
    unsigned failure;
    uint64_t failure_group, last_row;
} MuxLane;

/* Returns an empty array of MuxLane. Unref it. */
GPtrArray *mux_lanes_new(void);
/* Adds `row` to the lane of each address that it has. If the row repeats the previous failure, it
 * also sets MUX_ROW_REPEATED in `info`. */
void mux_lanes_add(GPtrArray *lanes, uint64_t row, const MuxEntry *entry, MuxRowInfo *info);
/* Removes the rows before `first`. */
void mux_lanes_drop_rows_before(GPtrArray *lanes, uint64_t first);
/* Returns the index of the first item that starts after `time_ns`. Returns the track's length if
 * there is none. */
guint mux_lane_track_find_first_item_after(const GArray *track, int64_t time_ns);

#include "log/lanes.h"

#include "log/format.h"

#define MOST_LANES_FOR_PINS 512

static void free_lane(void *data)
{
    MuxLane *lane = data;
    for (size_t i = 0; i < MUX_N_TRACKS; i++)
        g_array_unref(lane->tracks[i]);
    g_free(lane->name);
    g_free(lane);
}

GPtrArray *mux_lanes_new(void)
{
    return g_ptr_array_new_with_free_func(free_lane);
}

/* Returns the lane of the device at `path`, or NULL. If `path` is NULL, it returns the lane for
 * rows that belong to no device and no pin. */
static MuxLane *find_lane(const GPtrArray *lanes, const MuxPath *path)
{
    for (guint i = 0; i < lanes->len; i++) {
        MuxLane *lane = lanes->pdata[i];
        const bool is_lane_of_path = path && lane->has_path && mux_path_equal(&lane->path, path);
        const bool is_lane_for_other_rows = !lane->has_path && !lane->is_pin;
        if (path ? is_lane_of_path : is_lane_for_other_rows)
            return lane;
    }
    return NULL;
}

static int compare_lanes(const void *a, const void *b)
{
    const MuxLane *first = *(MuxLane *const *)a, *second = *(MuxLane *const *)b;
    if (first->has_path != second->has_path)
        return first->has_path ? -1 : 1;
    if (first->is_pin != second->is_pin)
        return first->is_pin ? -1 : 1;
    return mux_path_compare(&first->path, &second->path);
}

/* Adds a lane with the values in `start`, and takes ownership of its name. The lanes are then
 * sorted; pins keep the order in which they first appeared. */
static MuxLane *add_lane(GPtrArray *lanes, const MuxLane *start)
{
    MuxLane *lane = g_memdup2(start, sizeof *start);
    lane->last_row = MUX_LOG_NO_ROW;
    for (size_t i = 0; i < MUX_N_TRACKS; i++)
        lane->tracks[i] = g_array_new(FALSE, FALSE, sizeof(MuxTrackItem));
    g_ptr_array_add(lanes, lane);
    g_ptr_array_sort(lanes, compare_lanes);
    return lane;
}

static MuxLane *find_or_add_lane(GPtrArray *lanes, const MuxPath *path)
{
    MuxLane *lane = find_lane(lanes, path);
    if (lane)
        return lane;
    if (!path)
        return add_lane(lanes, &(MuxLane){ .name = g_strdup("Other") });
    return add_lane(lanes,
                    &(MuxLane){ .has_path = true, .path = *path, .name = mux_path_format(path) });
}

static MuxLane *find_or_add_pin_lane(GPtrArray *lanes, const char *name)
{
    for (guint i = 0; i < lanes->len; i++) {
        MuxLane *lane = lanes->pdata[i];
        if (lane->is_pin && g_str_equal(lane->name, name))
            return lane;
    }
    /* Limit the number of lanes, because a damaged file could name any number of pins. */
    if (lanes->len >= MOST_LANES_FOR_PINS)
        return find_or_add_lane(lanes, NULL);
    return add_lane(lanes, &(MuxLane){ .is_pin = true, .name = g_strdup(name) });
}

/* Returns the timeline lane in which one message is shown. An address gets a lane of its own only
 * if a chip may have answered there. Otherwise a scan would create 112 lanes. */
static MuxLane *choose_lane_for_message(GPtrArray *lanes, const MuxEntry *entry,
                                        const MuxMessage *message)
{
    if (entry->kind == MUX_ENTRY_PIN)
        return find_or_add_pin_lane(lanes, entry->pin.name);
    if (!message || message->headless || entry->kind == MUX_ENTRY_SCAN)
        return find_or_add_lane(lanes, NULL);
    const MuxEntry single = mux_entry_get_view_for_address(entry, message->address);
    const bool is_known = mux_entry_chip_answers_at(&single, message->address);
    const MuxPath path = { .via = single.via,
                           .address = is_known ? single.address : message->address };
    if (is_known) {
        MuxLane *lane = find_or_add_lane(lanes, &path);
        if (lane->chip != single.chip || g_strcmp0(lane->given_name, single.device) != 0) {
            lane->chip = single.chip;
            lane->given_name = g_intern_string(single.device);
            g_free(lane->name);
            lane->name = mux_format_device(&single);
        }
        return lane;
    }
    const bool silent =
        message->address_ack != MUX_ACK_YES && entry->txn->outcome != MUX_OUTCOME_DONE;
    return find_or_add_lane(lanes, silent && !find_lane(lanes, &path) ? NULL : &path);
}

/* Returns a key that is the same for repeats of one failure, so that they can be shown as one line.
 * Only failed polls, and another controller's unanswered probes, are merged. For any other row it
 * returns 0. */
static unsigned get_failure_grouping_key(const MuxEntry *entry, MuxRowFlags flags)
{
    const MuxTxn *txn = entry->txn;
    const bool is_waiting = flags & MUX_ROW_WAITING;
    const bool has_failed = (flags & MUX_ROW_ERROR) == MUX_ROW_FAILED;
    if (!txn || !txn->n_messages || !(is_waiting || has_failed))
        return 0;
    const MuxMessage *message = &txn->messages[0];
    const bool is_unanswered_probe = entry->kind == MUX_ENTRY_HEARD &&
                                     message->address_ack == MUX_ACK_NO && txn->n_messages == 1 &&
                                     !message->length;
    if (entry->kind != MUX_ENTRY_POLL && !is_unanswered_probe)
        return 0;
    const unsigned waiting_bit = is_waiting ? 1U << 24 : 0;
    return waiting_bit | (unsigned)(entry->kind << 16 | txn->outcome << 12 |
                                    message->address_ack << 8 | message->address);
}

/* If a failure repeats an earlier one, this puts its row in the earlier row's group, so that the
 * window shows them as one line. Failed polls are grouped even with other rows in between. Other
 * failures are grouped only if they are adjacent, so that the order of the traffic stays
 * visible. */
static void group_repeated_failure(MuxLane *lane, uint64_t row, const MuxEntry *entry,
                                   MuxRowInfo *info)
{
    const unsigned failure = get_failure_grouping_key(entry, info->flags);
    const bool may_join = entry->kind == MUX_ENTRY_POLL || lane->last_row + 1 == row;
    const bool group_has_room = row - lane->failure_group < MUX_LOG_GROUP_SPAN;
    if (failure && failure == lane->failure && may_join && group_has_room) {
        info->flags |= MUX_ROW_REPEATED;
        info->group = lane->failure_group;
    } else if (failure) {
        info->group = lane->failure_group = row;
    }
    lane->failure = failure;
}

void mux_lanes_add(GPtrArray *lanes, uint64_t row, const MuxEntry *entry, MuxRowInfo *info)
{
    g_return_if_fail(lanes && entry && info);
    const size_t n_messages = entry->txn ? entry->txn->n_messages : 0;
    const MuxTrackItem item = { .start_ns = info->start_ns, .row = row };
    MuxTrack track = MUX_TRACK_NORMAL;
    if (info->flags & MUX_ROW_ERROR)
        track = MUX_TRACK_FAILED;
    else if (info->flags & MUX_ROW_QUIET || mux_row_only_waited_for_busy_memory(info->flags) ||
             mux_row_is_unanswered_scan_probe(entry))
        track = MUX_TRACK_QUIET;

    for (size_t i = 0; i < MAX(1, n_messages); i++) {
        MuxLane *lane =
            choose_lane_for_message(lanes, entry, n_messages ? &entry->txn->messages[i] : NULL);
        if (lane->last_row == row)
            continue;
        if (i == 0)
            group_repeated_failure(lane, row, entry, info);
        else
            lane->failure = 0;
        lane->last_row = row;
        g_array_append_val(lane->tracks[track], item);
    }
}

void mux_lanes_drop_rows_before(GPtrArray *lanes, uint64_t first)
{
    g_return_if_fail(lanes);
    for (guint i = 0; i < lanes->len; i++) {
        const MuxLane *lane = lanes->pdata[i];
        for (size_t k = 0; k < MUX_N_TRACKS; k++) {
            GArray *track = lane->tracks[k];
            guint count = 0;
            while (count < track->len && g_array_index(track, MuxTrackItem, count).row < first)
                count++;
            g_array_remove_range(track, 0, count);
        }
    }
}

guint mux_lane_track_find_first_item_after(const GArray *track, int64_t time_ns)
{
    g_return_val_if_fail(track, 0);
    guint low = 0, high = track->len;
    while (low < high) {
        const guint middle = low + (high - low) / 2;
        if (g_array_index(track, MuxTrackItem, middle).start_ns <= time_ns)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

#include "log/log-events.h"

#include "log/log-text.h"
#include "log/summary.h"

#include <string.h>

/* An event's name is drawn only if it has at least this many pixels. */
#define LEAST_NAME_PX 56
#define MAX_NAME_PX 420
#define MAX_NAME_CHARS 160
/* The least distance between the lines of two events. Lines that are closer would only turn the
 * plots grey. */
#define LEAST_LINE_GAP_PX 4
/* At most this many rows are used to make an event's name. */
#define MAX_NAMED_ROWS 128

struct MuxEvents {
    MuxLog *log;
    /* a list of MuxTrackItem: for each event, the first log row in which it changed something */
    GArray *items;
    uint64_t end;        /* the first row that has not been examined yet */
    uint64_t last_group; /* the log group of the newest event */
};

MuxEvents *mux_events_new(MuxLog *log)
{
    g_return_val_if_fail(MUX_IS_LOG(log), NULL);
    MuxEvents *events = g_new(MuxEvents, 1);
    *events = (MuxEvents){ .log = log,
                           .items = g_array_new(FALSE, FALSE, sizeof(MuxTrackItem)),
                           .last_group = MUX_LOG_NO_ROW };
    return events;
}

void mux_events_free(MuxEvents *events)
{
    g_array_unref(events->items);
    g_free(events);
}

static const MuxTrackItem *get_event(const MuxEvents *events, guint index)
{
    return &g_array_index(events->items, MuxTrackItem, index);
}

static bool is_marker_or_user_write(MuxLog *log, uint64_t row, MuxRowFlags flags)
{
    if (flags & MUX_ROW_NOTE)
        return true;
    if (!(flags & MUX_ROW_WROTE) || flags & MUX_ROW_POLL)
        return false;
    const MuxChip *chip = mux_log_peek_without_state(log, row)->chip;
    return !chip || !chip->channels;
}

void mux_events_update(MuxEvents *events)
{
    g_return_if_fail(events);
    const uint64_t first = mux_log_get_first(events->log), end = mux_log_get_end(events->log);
    guint gone = 0;
    while (gone < events->items->len && get_event(events, gone)->row < first)
        gone++;
    if (gone)
        g_array_remove_range(events->items, 0, gone);
    for (uint64_t row = MAX(first, events->end); row < end; row++) {
        const MuxRowInfo info = mux_log_get_info(events->log, row);
        if (info.group == events->last_group ||
            !is_marker_or_user_write(events->log, row, info.flags))
            continue;
        const MuxTrackItem event = { .start_ns = info.start_ns, .row = row };
        g_array_append_val(events->items, event);
        events->last_group = info.group;
    }
    events->end = end;
}

const MuxTrackItem *mux_events_find(const MuxEvents *events, int64_t time_ns)
{
    g_return_val_if_fail(events, NULL);
    const guint next = mux_lane_track_find_first_item_after(events->items, time_ns);
    return next ? get_event(events, next - 1) : NULL;
}

char *mux_events_describe(const MuxEvents *events, const MuxTrackItem *event)
{
    g_return_val_if_fail(events && event, NULL);
    MuxLog *log = events->log;
    const char *title = mux_log_peek_without_state(log, event->row)->title;
    if (title)
        return mux_log_shorten(title, MAX_NAME_CHARS);
    const uint64_t group = mux_log_get_info(log, event->row).group;
    const uint64_t end = MIN(mux_log_get_end(log), event->row + MAX_NAMED_ROWS);
    g_autoptr(GArray) rows = g_array_new(FALSE, FALSE, sizeof(uint64_t));
    for (uint64_t row = event->row; row < end; row++) {
        if (mux_log_get_info(log, row).group == group)
            g_array_append_val(rows, row);
    }
    g_auto(MuxLogSummary) summary = mux_log_summarize(log, rows, false);
    if (!*summary.meaning)
        return g_strconcat("Write to ", summary.device, NULL);
    return mux_log_shorten(summary.meaning, MAX_NAME_CHARS);
}

/* Draws the events that may have pushed a reading outside its limits. For each time that a reading
 * left its limits, the name of the event just before it is drawn in red. The pixel columns that
 * these names cover are marked in `taken`. */
static void draw_events_that_precede_limit_violations(const MuxEvents *events, const MuxPen *pen,
                                                      const GArray *crossings, int y, bool *taken)
{
    int free_from = 0;
    for (guint i = 0; i < crossings->len; i++) {
        const MuxTrackItem *event = mux_events_find(events, g_array_index(crossings, int64_t, i));
        if (!event)
            continue;
        const int x = mux_pen_to_pixel(pen, event->start_ns);
        int next_x = pen->width; /* the x position of the next event that is drawn in red */
        for (; i + 1 < crossings->len; i++) {
            const MuxTrackItem *next =
                mux_events_find(events, g_array_index(crossings, int64_t, i + 1));
            if (next != event) {
                next_x = mux_pen_to_pixel(pen, next->start_ns);
                break;
            }
        }
        mux_pen_fill(pen, pen->red, 0.8F, x, x + 1, y + 2, pen->height - y - 2);
        if (MAX(0, x) < free_from)
            continue;
        g_autofree char *name = mux_events_describe(events, event);
        /* An event's name normally starts at its vertical line. If there is no room to the right,
         * move the name left, but keep it touching the line. */
        const int wanted = MIN(mux_pen_measure_text_width(pen, name) + 11, MAX_NAME_PX);
        const int from = MAX(free_from, MIN(x, next_x - 2 - wanted));
        const int least_to = MAX(next_x - 2, from + 2 * LEAST_NAME_PX);
        const int to = MIN(MIN(MAX(from + wanted, x + 1), least_to), pen->width);
        mux_pen_fill(pen, pen->red, 1, from, to, y + 2, MUX_EVENTS_PX - 4);
        mux_pen_draw_text(pen, name, from + 5, to - 5, y, MUX_EVENTS_PX, &pen->paper);
        memset(taken + from, true, (size_t)MAX(0, to - from) * sizeof *taken);
        free_from = to + 1;
    }
}

/* If several events are within a few pixels, only the last is drawn. */
static void draw_ordinary_events(const MuxEvents *events, const MuxPen *pen, int y,
                                 const bool *taken)
{
    const GArray *items = events->items;
    for (guint i = MAX(1, mux_lane_track_find_first_item_after(items, pen->plot->left_ns)) - 1;
         i < items->len; i++) {
        int x = mux_pen_to_pixel(pen, get_event(events, i)->start_ns);
        if (x >= pen->width)
            break;
        if (x >= 0) {
            const int64_t near_ns = mux_plot_to_time(pen->plot, x + LEAST_LINE_GAP_PX);
            i = MAX(i + 1, mux_lane_track_find_first_item_after(items, near_ns)) - 1;
            x = mux_pen_to_pixel(pen, get_event(events, i)->start_ns);
        }
        const int next_x = i + 1 < items->len
                               ? mux_pen_to_pixel(pen, get_event(events, i + 1)->start_ns)
                               : pen->width;
        const int from = MAX(0, x);
        int to = from;
        while (to < MIN(next_x, pen->width) && !taken[to])
            to++;
        const int top = to > from ? y + 2 : y + MUX_EVENTS_PX;
        const bool is_crowded = next_x - x < 2 * LEAST_LINE_GAP_PX && i + 1 < items->len;
        mux_pen_fill(pen, pen->ink, 0.22F, x, x + 1, top,
                     is_crowded ? y + MUX_EVENTS_PX - top : pen->height - top);
        if (to - from < LEAST_NAME_PX)
            continue;
        g_autofree char *name = mux_events_describe(events, get_event(events, i));
        g_autofree char *text = g_strconcat(x < 0 ? "after " : "", name, NULL);
        mux_pen_draw_text(pen, text, from + 5, MIN(to - 4, from + MAX_NAME_PX), y, MUX_EVENTS_PX,
                          &pen->ink);
    }
}

void mux_events_draw(const MuxEvents *events, const MuxPen *pen, const GArray *crossings, int y)
{
    g_return_if_fail(events && pen && crossings);
    g_autofree bool *taken = g_new0(bool, pen->width);
    mux_pen_fill(pen, pen->faint, 1, -MUX_PLOT_NAMES_PX, pen->width, y, 1);
    mux_pen_draw_text(pen, "What was done", 10 - MUX_PLOT_NAMES_PX, -6, y, MUX_EVENTS_PX,
                      &pen->dim);
    mux_pen_clip(pen);
    draw_events_that_precede_limit_violations(events, pen, crossings, y, taken);
    draw_ordinary_events(events, pen, y, taken);
    gtk_snapshot_pop(pen->snapshot);
}

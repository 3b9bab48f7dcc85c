#include "log/log-plot.h"

#include <math.h>

#define SIGNALS_PX (2 * MUX_PLOT_SIGNAL_PX + 6)
/* The total height for all lanes. If there are many lanes, each gets less, but never too little for
 * its name. */
#define LANES_PX 168
#define LANES_ABOVE_CHARTS_PX 96
#define NEAR_PX 5

static int count_lanes(const MuxPlot *plot)
{
    return (int)mux_log_get_lanes(plot->log)->len;
}

static int get_least_lane_height(const MuxPlot *plot)
{
    const int all_px = plot->has_charts ? LANES_ABOVE_CHARTS_PX : LANES_PX;
    return CLAMP(all_px / MAX(1, count_lanes(plot)), 14, 24);
}

int mux_plot_get_lane_height(const MuxPlot *plot)
{
    const int spare_px = plot->hides_signals && !plot->has_charts ? SIGNALS_PX : 0;
    return get_least_lane_height(plot) + spare_px / MAX(1, count_lanes(plot));
}

int mux_plot_get_height(const MuxPlot *plot)
{
    g_return_val_if_fail(plot, 0);
    return MUX_PLOT_RULER_PX + count_lanes(plot) * get_least_lane_height(plot) + SIGNALS_PX;
}

int mux_plot_get_bottom_y(const MuxPlot *plot)
{
    g_return_val_if_fail(plot, 0);
    return MUX_PLOT_RULER_PX + count_lanes(plot) * mux_plot_get_lane_height(plot) +
           (plot->hides_signals ? 0 : SIGNALS_PX);
}

size_t mux_plot_count_bits(const MuxTxn *txn)
{
    size_t bits = 0;
    for (size_t i = 0; i < txn->n_messages; i++)
        bits += 9 * txn->messages[i].length + 10;
    return bits;
}

bool mux_plot_can_show_bits(const MuxPlot *plot, int64_t time_ns)
{
    g_return_val_if_fail(plot, false);
    const GPtrArray *lanes = mux_log_get_lanes(plot->log);
    const MuxTrackItem *last = NULL;
    for (guint i = 0; i < lanes->len; i++) {
        const MuxLane *lane = lanes->pdata[i];
        for (MuxTrack track = 0; track < MUX_N_TRACKS; track++) {
            const guint next = mux_lane_track_find_first_item_after(lane->tracks[track], time_ns);
            const MuxTrackItem *item =
                next ? &g_array_index(lane->tracks[track], MuxTrackItem, next - 1) : NULL;
            const bool is_later = item && (!last || item->row > last->row);
            if (is_later && !(mux_log_get_info(plot->log, item->row).flags & MUX_ROW_NOTE))
                last = item;
        }
    }
    if (!last)
        return false;
    const size_t bits = mux_plot_count_bits(mux_log_peek_without_state(plot->log, last->row)->txn);
    const int64_t length_ns = mux_plot_get_row_end(plot, last->row) - last->start_ns;
    return bits && (double)length_ns / (double)bits >= MUX_PLOT_BYTES_FROM_PX * plot->ns_per_px;
}

int64_t mux_plot_get_row_end(const MuxPlot *plot, uint64_t row)
{
    g_return_val_if_fail(plot, 0);
    const int64_t end_ns = mux_log_get_info(plot->log, row).start_ns +
                           mux_row_get_duration(mux_log_peek_without_state(plot->log, row));
    /* Cut a row's bar off where the next row starts. But do not cut it at a marker, because the
     * user can add a marker in the middle of a transaction. */
    if (row + 1 == mux_log_get_end(plot->log))
        return end_ns;
    const MuxRowInfo next = mux_log_get_info(plot->log, row + 1);
    return next.flags & MUX_ROW_NOTE ? end_ns : MIN(end_ns, next.start_ns);
}

double mux_plot_to_x(const MuxPlot *plot, int64_t time_ns)
{
    return (double)(time_ns - plot->left_ns) / plot->ns_per_px;
}

int64_t mux_plot_to_time(const MuxPlot *plot, double x)
{
    return plot->left_ns + (int64_t)(x * plot->ns_per_px);
}

uint64_t mux_plot_find_row(const MuxPlot *plot, double x, double y)
{
    g_return_val_if_fail(plot, MUX_LOG_NO_ROW);
    const GPtrArray *lanes = mux_log_get_lanes(plot->log);
    const int64_t time_ns = mux_plot_to_time(plot, x - MUX_PLOT_NAMES_PX);
    const double pointed = floor((y - MUX_PLOT_RULER_PX) / mux_plot_get_lane_height(plot));
    uint64_t best = MUX_LOG_NO_ROW;
    double nearest = NEAR_PX;
    /* Find the nearest row in the lane under the pointer. If the pointer is above or below all
     * lanes, search every lane. */
    if (x >= MUX_PLOT_NAMES_PX) {
        for (guint i = 0; i < lanes->len; i++) {
            const MuxLane *lane = lanes->pdata[i];
            if (pointed >= 0 && pointed < lanes->len && (guint)pointed != i)
                continue;
            for (MuxTrack track = 0; track < MUX_N_TRACKS; track++) {
                const GArray *items = lane->tracks[track];
                const guint next = mux_lane_track_find_first_item_after(items, time_ns);
                for (guint k = next ? next - 1 : 0; k <= next && k < items->len; k++) {
                    const MuxTrackItem *item = &g_array_index(items, MuxTrackItem, k);
                    const int64_t apart_ns = MAX(item->start_ns - time_ns,
                                                 time_ns - mux_plot_get_row_end(plot, item->row));
                    /* If several rows are drawn at the same place, choose the most important
                     * one. */
                    const double distance =
                        (double)MAX(0, apart_ns) / plot->ns_per_px -
                        (apart_ns > 0 || plot->ns_per_px > MUX_PLOT_COARSE_NS ? 2.0 * track : 9);
                    if (distance < nearest) {
                        nearest = distance;
                        best = item->row;
                    }
                }
            }
        }
    }
    return best;
}

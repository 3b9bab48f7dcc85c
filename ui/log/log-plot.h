/* The geometry of the timeline. It converts between pixels and the log's times, lanes and rows. */
#pragma once

#include "log/store.h"

#include <gtk/gtk.h>

/* The width of the column of lane names, at the left. */
#define MUX_PLOT_NAMES_PX 150
#define MUX_PLOT_RULER_PX 26
#define MUX_PLOT_SIGNAL_PX 24
/* Bytes are drawn only if one bit is at least this many pixels wide. */
#define MUX_PLOT_BYTES_FROM_PX 2.2
/* Above this many nanoseconds for each pixel, the view counts as zoomed far out: a whole
 * transaction is then only a few pixels wide. */
#define MUX_PLOT_COARSE_NS 20000

typedef struct {
    MuxLog *log;
    /* the measured edges (a list of MuxMeasuredEdge); if NULL, the waveforms are generated from the
     * bytes */
    GArray *edges;
    int64_t edges_end_ns;
    int64_t left_ns; /* the time at the left edge of the plot, just right of the names */
    double ns_per_px;
    /* the selected time range; both ends are equal if nothing is selected */
    int64_t selected_from_ns, selected_to_ns;
    double pointer_x, pointer_y; /* the pointer's position; 0 if the pointer is not over the plot */
    bool hides_signals;          /* if true, the SCL and SDA waveforms are not drawn */
    /* Whether charts are shown below the lanes. If so, the charts get the free space when the SCL
     * and SDA traces are hidden. If not, the lanes get it. */
    bool has_charts;
} MuxPlot;

/* Returns the height that the plot needs when the SCL and SDA waveforms are shown. It does not
 * depend on the zoom. */
int mux_plot_get_height(const MuxPlot *plot);
/* Returns the y position of the plot's lower edge, for the lanes and signals that are shown now. */
int mux_plot_get_bottom_y(const MuxPlot *plot);
/* Whether the timeline is zoomed in far enough to show single bits. The length of a bit is taken
 * from the last transaction before `time_ns`. */
bool mux_plot_can_show_bits(const MuxPlot *plot, int64_t time_ns);
/* These convert between a time and an x position. x is 0 at the right edge of the column of
 * names. */
double mux_plot_to_x(const MuxPlot *plot, int64_t time_ns);
int64_t mux_plot_to_time(const MuxPlot *plot, double x);
int mux_plot_get_lane_height(const MuxPlot *plot);
/* Returns the approximate number of clock pulses in the transaction. */
size_t mux_plot_count_bits(const MuxTxn *txn);
/* Returns the time at which `row` ends on the timeline. That is never after the start of the next
 * row. */
int64_t mux_plot_get_row_end(const MuxPlot *plot, uint64_t row);
/* The row that is drawn at or near a point, or MUX_LOG_NO_ROW. */
uint64_t mux_plot_find_row(const MuxPlot *plot, double x, double y);

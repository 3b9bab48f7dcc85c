/* The Bus view: a tool bar, a timeline, the log's rows and the selected row's details. It shows a
 * MuxLog and knows nothing of the bench.
 *
 * Signals. Their pointers are valid only during the call.
 *   "row-selected" (guint64 row)          MUX_LOG_NO_ROW when the selection is cleared
 *   "send-raw" (const char *line)         as typed; the handler parses it
 *   "send-again" (const MuxTxn *request, const MuxSegment *via)
 *   "save-state" (guint64 row)
 *   "marker" (const char *note)           the handler adds it to the log
 *   "name-address" (const MuxPath *path, const MuxChip *chip)
 *                                         with a NULL chip, the handler asks which it is
 *
 * Its buttons use these actions of the window:
 *   win.listen, win.record                with a boolean state
 *   win.export-readings
 *   win.show-bus                          on a double click in the strip
 *   win.export-log (s extension)          the handler calls mux_log_view_get_rows_to_export */
#pragma once

#include "chip/catalog.h"
#include "log/store.h"
#include "model/readings.h"

#include <adwaita.h>

#define MUX_TYPE_LOG_VIEW (mux_log_view_get_type())
G_DECLARE_FINAL_TYPE(MuxLogView, mux_log_view, MUX, LOG_VIEW, AdwBin)

/* `catalog` tells which chips an address could be, and must outlive the view. The widgets are
 * built when it is first shown. */
GtkWidget *mux_log_view_new(MuxLog *log, MuxCatalog *catalog);
/* The last few rows, for the foot of another view. It shares the log, the selection and the signals
 * of `view`, but not its filter. Call it once, and put the result in the same window. */
GtkWidget *mux_log_view_new_recent_rows_strip(MuxLogView *view);

/* Shows another log, with nothing selected. The same log again changes nothing. A file's log takes
 * no markers. */
void mux_log_view_set_log(MuxLogView *view, MuxLog *log, bool is_file);
/* Gives the timeline the real SCL and SDA edges (of MuxMeasuredEdge) from a capture file, which
 * ends at `end_ns`. The view keeps a reference. If `edges` is NULL, the timeline draws waveforms
 * from the bytes instead. Setting a new log resets `edges` to NULL. */
void mux_log_view_set_edges(MuxLogView *view, GArray *edges, int64_t end_ns);
/* Gives the timeline the readings; it plots the pinned ones. Call this only once. `readings` must
 * belong to the shown log, and must live as long as the view. */
void mux_log_view_set_readings(MuxLogView *view, MuxReadings *readings);
/* Zooms the timeline in on a moment. The view must be shown. */
void mux_log_view_show_time(MuxLogView *view, int64_t time_ns);
/* Sets whether transactions can be sent. The default is true. */
void mux_log_view_set_can_send(MuxLogView *view, bool can_send);
/* Returns the rows to export. Call it only inside the handler of win.export-log. The rows are the
 * filtered or the selected ones if the user asked for those, and otherwise all rows. Free the
 * result. */
MuxLogSnapshot *mux_log_view_get_rows_to_export(MuxLogView *view);

void mux_log_view_unselect(MuxLogView *view);
/* Moves the focus to the strip's rows if the strip is shown, and else to the view's. */
void mux_log_view_focus_rows(MuxLogView *view);
/* For these three the view must be shown. */
void mux_log_view_focus_search(MuxLogView *view);
void mux_log_view_focus_raw_transaction_entry(MuxLogView *view);
/* Opens the entry for a marker's note. */
void mux_log_view_add_marker(MuxLogView *view);

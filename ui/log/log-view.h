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

/* Creates the Bus view for `log`. `catalog` is used to suggest chips for an address, and must live
 * as long as the view. The view's widgets are built when it is first shown. */
GtkWidget *mux_log_view_new(MuxLog *log, MuxCatalog *catalog);
/* Returns the strip: a small table of the log's last rows, for the bottom of another view. It
 * shares the log, the selection and the signals of `view`, but not its filter. Call this only once,
 * and put the strip in the same window. */
GtkWidget *mux_log_view_new_recent_rows_strip(MuxLogView *view);

/* Shows `log` in the view, and clears the selection. It does nothing if that log is already shown.
 * If `is_file` is set, the user cannot add markers to the log. */
void mux_log_view_set_log(MuxLogView *view, MuxLog *log, bool is_file);
/* Gives the timeline the real SCL and SDA edges (a list of MuxMeasuredEdge) from a capture file,
 * which ends at `end_ns`. The view keeps a reference. If `edges` is NULL, the timeline draws
 * waveforms from the bytes instead. Setting a new log resets `edges` to NULL. */
void mux_log_view_set_edges(MuxLogView *view, GArray *edges, int64_t end_ns);
/* Gives the timeline the readings; it plots the pinned ones. Call this only once. `readings` must
 * belong to the shown log, and must live as long as the view. */
void mux_log_view_set_readings(MuxLogView *view, MuxReadings *readings);
/* Zooms the timeline in on the time `time_ns`. The view must be on the screen. */
void mux_log_view_show_time(MuxLogView *view, int64_t time_ns);
/* Sets whether the user can send transactions from this view. The default is true. */
void mux_log_view_set_can_send(MuxLogView *view, bool can_send);
/* Returns the rows to export: the filtered or the selected rows if the user asked for those, and
 * otherwise all rows. Call it only inside the handler of the GTK action "win.export-log". Free the
 * result. */
MuxLogSnapshot *mux_log_view_get_rows_to_export(MuxLogView *view);

void mux_log_view_unselect(MuxLogView *view);
/* Moves the focus to the log's rows: to the strip if it is shown, and otherwise to the view's
 * table. */
void mux_log_view_focus_rows(MuxLogView *view);
/* The next three functions each move the focus to one text entry. The view must be on the
 * screen. */
void mux_log_view_focus_search(MuxLogView *view);
void mux_log_view_focus_raw_transaction_entry(MuxLogView *view);
/* Opens the text entry in which the user types a marker's note. */
void mux_log_view_add_marker(MuxLogView *view);

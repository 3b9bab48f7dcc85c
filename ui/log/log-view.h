/* The log pane: a toolbar, the rows, and the selected row's detail. It knows nothing of the bus.
 *
 * Signals:
 *   "row-selected" (guint64 row)        MUX_LOG_NO_ROW when the selection is cleared
 *   "send-again" (const MuxTxn *txn)    a request with no results; it holds only for the call
 *   "save-state" (guint64 row)
 *   "marker" (const char *note)         the handler appends it to the log
 */
#pragma once

#include "log/store.h"

#include <adwaita.h>

#define MUX_TYPE_LOG_VIEW (mux_log_view_get_type())
G_DECLARE_FINAL_TYPE(MuxLogView, mux_log_view, MUX, LOG_VIEW, AdwBin)

GtkWidget *mux_log_view_new(MuxLog *log);
/* Shows another log, with nothing selected. */
void mux_log_view_set_log(MuxLogView *view, MuxLog *log);
MuxLog *mux_log_view_get_log(MuxLogView *view);

/* Appends a control to the toolbar's end. */
void mux_log_view_add_tool(MuxLogView *view, GtkWidget *tool);
/* Whether rows can be sent again, and markers added. Both can at first. */
void mux_log_view_set_can_send(MuxLogView *view, bool can_send);
void mux_log_view_set_can_mark(MuxLogView *view, bool can_mark);

void mux_log_view_unselect(MuxLogView *view);
void mux_log_view_focus_rows(MuxLogView *view);
void mux_log_view_focus_search(MuxLogView *view);
/* Opens the entry for a marker's note. */
void mux_log_view_add_marker(MuxLogView *view);

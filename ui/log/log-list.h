/* The list that shows a log model's lines. Put it in a scrolled window. It has widgets only for the
 * lines in view; GtkColumnView would keep and draw 200 rows, which is too slow.
 *
 * The list keeps scrolling to the newest line, unless the user has scrolled back or selected a
 * line.
 *
 * Signals:
 *   "following-changed"   the list has started or stopped scrolling to the newest line
 *   "activated"           the user has double-clicked a line, or pressed Enter
 *   "context-menu" (const GdkRectangle *where) */
#pragma once

#include "common/scrollable.h"
#include "model/log-model.h"

#define MUX_TYPE_LOG_LIST (mux_log_list_get_type())
G_DECLARE_FINAL_TYPE(MuxLogList, mux_log_list, MUX, LOG_LIST, MuxScrollable)

/* Creates a list that shows `model`, and keeps a reference to the model. */
MuxLogList *mux_log_list_new(MuxLogModel *model, bool has_headings);
/* Sets whether the list shows a live log, which is the default. A live list keeps scrolling to the
 * newest line. Otherwise the list shows a new log from its start. */
void mux_log_list_set_shows_live_log(MuxLogList *list, bool is_live);
bool mux_log_list_shows_live_log(MuxLogList *list);
bool mux_log_list_is_scrolling_with_newest_row(MuxLogList *list);
/* Clears the selection, and goes to the newest line. */
void mux_log_list_jump_to_newest(MuxLogList *list);

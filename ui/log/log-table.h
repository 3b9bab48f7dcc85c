/* The table that shows a log. It has a scrollbar, a context menu, a button that jumps to the newest
 * lines, and a text for an empty log. It uses the GTK actions of the group "log". */
#pragma once

#include "log/log-list.h"

#include <adwaita.h>

#define MUX_TYPE_LOG_TABLE (mux_log_table_get_type())
G_DECLARE_FINAL_TYPE(MuxLogTable, mux_log_table, MUX, LOG_TABLE, AdwBin)

/* Creates the table for `model`. With `is_strip`, the table is only a few lines high and has no
 * headings. */
MuxLogTable *mux_log_table_new(MuxLogModel *model, bool is_strip);
MuxLogList *mux_log_table_get_list(MuxLogTable *table);

/* The table of a log model's lines, with a scrollbar, a menu for the selected lines, a button that
 * jumps to the newest lines, and a text for an empty log. It uses the "log" actions. */
#pragma once

#include "log/log-list.h"

#include <adwaita.h>

#define MUX_TYPE_LOG_TABLE (mux_log_table_get_type())
G_DECLARE_FINAL_TYPE(MuxLogTable, mux_log_table, MUX, LOG_TABLE, AdwBin)

/* A strip is a few lines high, and has no headings. */
MuxLogTable *mux_log_table_new(MuxLogModel *model, bool is_strip);
MuxLogList *mux_log_table_get_list(MuxLogTable *table);

/* The Bus view's tool bar: the filter of a log model, and the ways to add rows and to save them. It
 * uses the "log" actions and the window's. */
#pragma once

#include "log/log-list.h"

#define MUX_TYPE_LOG_TOOLS (mux_log_tools_get_type())
G_DECLARE_FINAL_TYPE(MuxLogTools, mux_log_tools, MUX, LOG_TOOLS, GtkBox)

/* `list` shows `model`, and gets the focus when a search is done. */
MuxLogTools *mux_log_tools_new(MuxLogModel *model, MuxLogList *list);
/* For a file, the controls that act on the bus are hidden. */
void mux_log_tools_enable_bus_controls(MuxLogTools *tools, bool can_send, bool is_file);
void mux_log_tools_focus_search(MuxLogTools *tools);
void mux_log_tools_focus_raw_transaction_entry(MuxLogTools *tools);
void mux_log_tools_add_marker(MuxLogTools *tools);

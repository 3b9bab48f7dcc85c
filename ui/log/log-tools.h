/* The Bus view's tool bar. It has the log's filter, and the buttons that add rows and save them. It
 * uses the window's GTK actions, and those of the group "log". */
#pragma once

#include "log/log-list.h"

#define MUX_TYPE_LOG_TOOLS (mux_log_tools_get_type())
G_DECLARE_FINAL_TYPE(MuxLogTools, mux_log_tools, MUX, LOG_TOOLS, GtkBox)

/* Creates the tool bar for `model`. `list` is the widget that shows the model; it gets the focus
 * when the user ends a search. */
MuxLogTools *mux_log_tools_new(MuxLogModel *model, MuxLogList *list);
/* Enables the controls that send on the bus if `can_send` is set. If `is_file` is set, it hides
 * them. */
void mux_log_tools_enable_bus_controls(MuxLogTools *tools, bool can_send, bool is_file);
void mux_log_tools_focus_search(MuxLogTools *tools);
void mux_log_tools_focus_raw_transaction_entry(MuxLogTools *tools);
void mux_log_tools_add_marker(MuxLogTools *tools);

/* The details of one log line: its author, its time, each field of each register, and a hex dump if
 * the message is long. Its buttons activate the GTK actions of the group "log". */
#pragma once

#include "model/log-model.h"

#include <gtk/gtk.h>

/* Returns a new widget with the details of the log line at `position`. The widget does not follow
 * later changes. */
GtkWidget *mux_log_detail_new(MuxLogModel *model, guint position);

/* All that is known of one line of the log: who, when, each field of each register, and a hex dump
 * of a long message. Its buttons use the "log" actions. */
#pragma once

#include "model/log-model.h"

#include <gtk/gtk.h>

/* Returns a new widget with the details of the log line at `position`. The widget does not follow
 * later changes. */
GtkWidget *mux_log_detail_new(MuxLogModel *model, guint position);

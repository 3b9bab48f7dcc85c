/* The foot of the window: the latest notice, the problem, and the mode that the window is in. They
 * stand side by side in that order, so that a new message moves no button. */
#pragma once

#include "bars/bar.h"
#include "model/connection.h"

#define MUX_TYPE_MESSAGE_BAR (mux_message_bar_get_type())
G_DECLARE_FINAL_TYPE(MuxMessageBar, mux_message_bar, MUX, MESSAGE_BAR, GtkBox)

/* `connection` must outlive it. */
MuxMessageBar *mux_message_bar_new(MuxConnection *connection);
/* Sets the mode to show. A mode with the style "quiet" is hidden while there is any message. */
void mux_message_bar_show_window_mode(MuxMessageBar *self, const MuxBarContent *mode);

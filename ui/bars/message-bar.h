/* The message bar at the bottom of the window. From left to right, it shows the latest notice, the
 * current problem, and the window's mode. With that order, a new message never moves a button. */
#pragma once

#include "bars/bar.h"
#include "model/connection.h"

#define MUX_TYPE_MESSAGE_BAR (mux_message_bar_get_type())
G_DECLARE_FINAL_TYPE(MuxMessageBar, mux_message_bar, MUX, MESSAGE_BAR, GtkBox)

/* Creates the message bar. `connection` must live as long as the bar. */
MuxMessageBar *mux_message_bar_new(MuxConnection *connection);
/* Shows the window's mode, such as a preview. A mode with the style "quiet" is hidden while any
 * message is shown. */
void mux_message_bar_show_window_mode(MuxMessageBar *self, const MuxBarContent *mode);

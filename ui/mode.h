/* Shows in the message bar which mode the window is in: previewing a preset, showing an earlier
 * moment, showing a file, listening, or staging. */
#pragma once

#include "bars/message-bar.h"
#include "model/models.h"

void mux_show_window_mode_in_message_bar(MuxMessageBar *bar, MuxModels *models);

/* Says which mode the window is in: a preview, an earlier moment, a file, listening, staging. */
#pragma once

#include "bars/message-bar.h"
#include "model/models.h"

void mux_show_window_mode_in_message_bar(MuxMessageBar *bar, MuxModels *models);

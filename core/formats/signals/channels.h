/* Chooses SCL and SDA among a capture's channels. The user's choice comes first, then the channels'
 * names, and then their signals. */
#pragma once

#include "formats/signals/survey.h"

#define MUX_HOW_TO_NAME_CHANNELS "muxctl log --scl CHANNEL --sda CHANNEL"

/* Sets `pair` to the SCL and SDA channels. It also lists the file's channels and buses in the
 * input's `info`. Returns false on failure. */
bool mux_channels_choose(MuxSignalTrace *trace, MuxChannelPair *pair);

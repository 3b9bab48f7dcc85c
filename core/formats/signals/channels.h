/* Picks SCL and SDA among a capture's channels: as the user says, else by name, else by signal. */
#pragma once

#include "formats/signals/survey.h"

#define MUX_HOW_TO_NAME_CHANNELS "muxctl log --scl CHANNEL --sda CHANNEL"

/* Also fills in the channels and buses of the input's info. False on failure. */
bool mux_channels_choose(MuxSignalTrace *trace, MuxChannelPair *pair);

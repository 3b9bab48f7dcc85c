/* The timing table of the I²C specification. */
#pragma once

#include "formats/input/options.h"

/* Gives `timing` the limits of the mode that fits its clock and those of each described chip of
 * `options` whose address has `answered`. It adds the verdicts, and a finding for each time that is
 * too short. */
void mux_limits_judge(MuxTiming *timing, const MuxReadOptions *options,
                      const bool answered[MUX_N_ADDRESSES]);

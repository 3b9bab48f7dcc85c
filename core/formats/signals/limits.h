/* Checks measured times against the timing table of the I²C specification. */
#pragma once

#include "formats/input/options.h"

/* Judges the times in `timing`. It adds the limits of the speed mode for the measured clock, and of
 * each chip in `options` that has `answered`. It then adds the verdicts, and a finding for each
 * time that is too short. */
void mux_timing_check_against_i2c_limits(MuxTiming *timing, const MuxReadOptions *options,
                                         const bool answered[MUX_N_ADDRESSES]);

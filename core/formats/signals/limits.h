/* The timing table of the I²C specification. */
#pragma once

#include "formats/input/options.h"

/* Fills in the limits of `timing`: those of the speed mode that fits the clock, and those of each
 * described chip in `options` that has `answered`. It also adds the verdicts, and a finding for
 * each time that is too short. */
void mux_timing_check_against_i2c_limits(MuxTiming *timing, const MuxReadOptions *options,
                                         const bool answered[MUX_N_ADDRESSES]);

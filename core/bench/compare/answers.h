/* Decides whether two aligned reads that got different bytes really count as a difference. */
#pragma once

#include "bench/compare/steps.h"

bool mux_answers_differ_only_in_measurements(MuxRowReader readers[MUX_N_SIDES],
                                             const MuxComparedStep *const steps[MUX_N_SIDES]);
/* Returns true if the two reads differ only in settings that each recording had written or read
 * earlier. Such a difference only repeats an earlier one. */
bool mux_answers_differ_only_in_known_settings(MuxRowReader readers[MUX_N_SIDES],
                                               const MuxComparedStep *const steps[MUX_N_SIDES]);

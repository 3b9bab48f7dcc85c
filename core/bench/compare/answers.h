/* Two aligned reads got other bytes. These tell whether that is no difference after all. */
#pragma once

#include "bench/compare/steps.h"

bool mux_answers_differ_only_in_measured(MuxRowReader readers[MUX_N_SIDES],
                                         const MuxComparedStep *const steps[MUX_N_SIDES]);
/* Whether they differ only in settings that each recording had sent or read before. */
bool mux_answers_only_confirm(MuxRowReader readers[MUX_N_SIDES],
                              const MuxComparedStep *const steps[MUX_N_SIDES]);

/* The rule for a board's exclusive pins: a pin goes on only when the other pins of its group are
 * off, and only after the group's wait. The wait is always made, because another program may have
 * turned a pin off a moment ago. */
#pragma once

#include "bench/calls/call.h"

/* Makes the wait that is due before `pin` goes on, if it is exclusive. */
bool mux_call_wait_before_exclusive_pin(MuxCall *call, const MuxBoardPin *pin, GError **error);

/* Prepares for `changes` (of MuxChange, with the call's own devices), which may move the pins of
 * expanders. It refuses a change that breaks the rule, or that would hold off a chip which it also
 * sets. Otherwise it turns off what must go off first, and waits. It sets `has_written` if that
 * changed an expander. */
bool mux_call_check_and_turn_off_exclusive_pins(MuxCall *call, const GPtrArray *changes,
                                                bool *has_written, GError **error);

/* The rule for a board's exclusive pins: a pin goes on only when the other pins of its group are
 * off, and only after the group's wait. The wait is always made, because another program may have
 * turned a pin off a moment ago. */
#pragma once

#include "bench/calls/call.h"

/* Makes the wait that is due before `pin` goes on, if it is exclusive. */
bool mux_call_wait_before_exclusive_pin(MuxCall *call, const MuxBoardPin *pin, GError **error);

/* Prepares for `changes` (of MuxChange), which may change pins of port expanders. It fails if two
 * exclusive pins would be on together. It also fails if a pin would turn off or reset a chip that
 * the changes set. Otherwise it turns off the exclusive pins that must go off first, and waits.
 * `has_written` becomes true if that needed a write to an expander. */
bool mux_call_check_and_turn_off_exclusive_pins(MuxCall *call, const GPtrArray *changes,
                                                bool *has_written, GError **error);

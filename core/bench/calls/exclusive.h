/* A board can have groups of exclusive pins, of which only one may be on. A pin is turned on only
 * after the others are off and the group's wait time has passed. The wait is never skipped, because
 * another program may have turned a pin off a moment ago. */
#pragma once

#include "bench/calls/call.h"

/* Call this before turning `pin` on. If the pin is in an exclusive group, it waits for that group's
 * wait time. */
bool mux_call_wait_before_exclusive_pin(MuxCall *call, const MuxBoardPin *pin, GError **error);

/* Prepares for `changes` (a list of MuxChange), which may change pins of port expanders. It fails
 * if two exclusive pins would be on together. It also fails if a pin would turn off or reset a chip
 * that the changes set. Otherwise it turns off the exclusive pins that must go off first, and
 * waits. `has_written` becomes true if that needed a write to an expander. */
bool mux_call_check_and_turn_off_exclusive_pins(MuxCall *call, const GPtrArray *changes,
                                                bool *has_written, GError **error);

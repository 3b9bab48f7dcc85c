/* Keeps a call's pins in step with the adapter and the expanders, and its chips in step with the
 * pins.
 *
 * When a pin starts or stops holding a chip off or in reset, the chip is at power-on. When a pin
 * that controls a chip stops being driven, or becomes unknown, the chip is unknown. A pin that is
 * driven for the first time, and holds nothing, changes nothing. */
#pragma once

#include "bench/calls/call.h"

/* Logs each pin that has changed since they were last listed, and notes what that did to chips. */
void mux_call_follow_pins(MuxCall *call);
/* Before `pin` goes to `level`: stores as unknown the chips that it will then hold. */
bool mux_call_expect_level(MuxCall *call, const MuxBoardPin *pin, MuxPinLevel level,
                           GError **error);
/* Fails if a pin holds the device off or in reset. */
bool mux_check_not_held(const MuxDevice *device, GError **error);

/* A file says which of the adapter's pins are held, and which were lost. If it calls a pin held
 * that this program does not hold, then the last holder has ended, crashed or been unplugged. */

/* Stores that the adapter holds these pins, and which are lost. */
bool mux_call_store_held_pins(MuxCall *call, uint16_t held, GError **error);
/* Reads that file, and makes the chips unknown that its lost pins controlled. */
void mux_call_take_up_lost_pins(MuxCall *call);
/* The adapter has let go of all its pins: at the user's wish, or else they are lost. */
void mux_call_drop_pins(MuxCall *call, bool on_purpose);
/* Logs a change of a pin. */
void mux_call_log_pin(MuxCall *call, MuxPinState state);

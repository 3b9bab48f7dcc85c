/* Keeps a call's pins in step with the adapter and the expanders, and its chips in step with the
 * pins.
 *
 * When a pin starts or stops holding a chip off or in reset, the chip is at power-on. When a pin
 * that controls a chip stops being driven, or becomes unknown, the chip is unknown. A pin that is
 * driven for the first time, and holds nothing, changes nothing. */
#pragma once

#include "bench/calls/call.h"

/* Logs each pin that has changed since the pins were last listed, and updates the chips that it
 * controls. */
void mux_call_update_pins_and_chips(MuxCall *call);
/* Call this before `pin` goes to `level`. The chips that the pin will keep without power or in
 * reset are stored as unknown, in case of a crash. */
bool mux_call_store_chips_of_pin_as_unknown(MuxCall *call, const MuxBoardPin *pin,
                                            MuxPinLevel level, GError **error);
/* Fails if a pin holds the device off or in reset. */
bool mux_check_not_held(const MuxDevice *device, GError **error);

/* A file records which of the adapter's pins are held, and which were lost. If it lists a held pin
 * that this program does not hold, then the last holder has ended, crashed or been unplugged. */

/* Stores that the adapter holds these pins, and which are lost. */
bool mux_call_store_held_pins(MuxCall *call, uint16_t held, GError **error);
/* Reads the file of held pins. The chips that a lost pin controlled become unknown. */
void mux_call_load_pins_held_by_ended_program(MuxCall *call);
/* Records that the adapter has let go of all its pins. Unless the user asked for that, the pins
 * count as lost. */
void mux_call_record_released_pins(MuxCall *call, bool on_purpose);
/* Logs a change of a pin. */
void mux_call_log_pin(MuxCall *call, MuxPinState state);

/* Updates the levels of the pins, and then the states of the chips that the pins power or reset.
 * There are three rules. (1) When a pin turns a chip off or on, or starts or ends its reset, the
 * chip's state becomes power-on. (2) When such a pin is released, or its level becomes unknown, the
 * chip's state becomes unknown. (3) When a pin is driven for the first time and lets its chips run,
 * their states do not change. */
#pragma once

#include "bench/calls/call.h"

/* Logs each pin that has changed since the pins were last listed, and updates the chips that it
 * controls. */
void mux_call_update_pins_and_chips(MuxCall *call);
/* Call this before `pin` goes to `level`. The chips that the pin will keep without power or in
 * reset are stored as unknown, in case of a crash. */
bool mux_call_invalidate_files_of_chips_before_pin_change(MuxCall *call, const MuxBoardPin *pin,
                                                          MuxPinLevel level, GError **error);
/* Fails if a pin holds the device off or in reset. */
bool mux_check_not_held(const MuxDevice *device, GError **error);

/* A file records which of the adapter's pins are held, and which were lost. If it lists a held pin
 * that this program does not hold, then the last holder has ended, crashed or been unplugged. */

/* Saves the mask `held` of the pins that the adapter drives, and the mask of the lost pins, in the
 * file of held pins. */
bool mux_call_store_held_pins(MuxCall *call, uint16_t held, GError **error);
/* Reads the file of held pins. If an earlier program ended while it drove a pin, that pin is lost.
 * The chips that a lost pin powers or resets then get an unknown state. */
void mux_call_load_pins_held_by_ended_program(MuxCall *call);
/* Records that the adapter has let go of all its pins. Unless the user asked for that, the pins
 * count as lost. */
void mux_call_record_released_pins(MuxCall *call, bool on_purpose);
/* Logs a change of a pin. */
void mux_call_log_pin(MuxCall *call, MuxPinState state);

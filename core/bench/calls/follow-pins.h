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
/* Call this before setting `pin` to `level`. If that will cut a chip's power or reset it, the
 * chip's state file is marked unknown first. The file is then right even after a crash. */
bool mux_call_invalidate_files_of_chips_before_pin_change(MuxCall *call, const MuxBoardPin *pin,
                                                          MuxPinLevel level, GError **error);
/* Fails if a pin holds the device off or in reset. */
bool mux_check_not_held(const MuxDevice *device, GError **error);

/* A file lists the adapter's pins that are held, and those that were lost. If it lists a held pin
 * that this program does not hold, the previous holder has ended, crashed or lost its adapter. */

/* Saves the mask `held` of the pins that the adapter drives, and the mask of the lost pins, in the
 * file of held pins. */
bool mux_call_store_held_pins(MuxCall *call, uint16_t held, GError **error);
/* Reads the file of held pins. If an earlier program ended while it drove a pin, that pin is lost.
 * The chips that a lost pin powers or resets then get an unknown state. */
void mux_call_load_pins_held_by_ended_program(MuxCall *call);
/* Records that the adapter has released all its pins. The pins count as lost, unless the user asked
 * for that (`on_purpose`). */
void mux_call_record_released_pins(MuxCall *call, bool on_purpose);
/* Logs a change of a pin. */
void mux_call_log_pin(MuxCall *call, MuxPinState state);

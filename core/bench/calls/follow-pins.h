/* Updates the levels of the pins. Then it updates the known states of the chips that those pins
 * power or reset, by three rules. (1) If a pin turns a chip off or on, or starts or ends its reset,
 * the chip is assumed to be in its power-on state. (2) If such a pin is released, or its level
 * becomes unknown, the chip's state becomes unknown. (3) If a pin is driven for the first time, to
 * the level at which its chips run, their states do not change. */
#pragma once

#include "bench/calls/call.h"

/* Logs each pin that has changed since the pins were last listed, and updates the chips that it
 * controls. */
void mux_call_update_pins_and_chips(MuxCall *call);
/* Call this before setting `pin` to `level`. If that will cut a chip's power or reset it, the
 * chip's state file is marked unknown first. The file is then right even after a crash. */
bool mux_call_invalidate_files_of_chips_before_pin_change(MuxCall *call, const MuxBoardPin *pin,
                                                          MuxPinLevel level, GError **error);
/* Fails if the device is powered off or in reset because of a pin. */
bool mux_check_device_is_not_off_or_in_reset(const MuxDevice *device, GError **error);

/* The functions below use the "file of held pins". It lists the adapter pins that are being driven.
 * If the file lists a pin that this program does not drive, then an earlier program was driving it
 * and has ended, crashed or lost its adapter. Such a pin is called lost. */

/* Saves two masks in the file of held pins: the pins that the adapter drives now (`held`), and the
 * lost pins. */
bool mux_call_store_held_pins(MuxCall *call, uint16_t held, GError **error);
/* Reads the file of held pins. If an earlier program ended while it drove a pin, that pin is lost.
 * The chips that a lost pin powers or resets then get an unknown state. */
void mux_call_load_pins_held_by_ended_program(MuxCall *call);
/* Records that the adapter has released all its pins. If the user did not ask for that
 * (`on_purpose` is false), the chips that those pins control can no longer be trusted, so the pins
 * are marked as lost. */
void mux_call_record_released_pins(MuxCall *call, bool on_purpose);
/* Logs a change of a pin. */
void mux_call_log_pin(MuxCall *call, MuxPinState state);

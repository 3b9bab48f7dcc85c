/* Reads a device, and finds out meanwhile whether it has lost its state. */
#pragma once

#include "bench/calls/call.h"
#include "chip/plan.h"

/* Runs `batch`, which reads `device`. If a register was not as it was known to be, the board may
 * have lost power, and the chip's other registers are read too. */
bool mux_call_read_and_detect_power_loss(MuxCall *call, const MuxDevice *device, GPtrArray *batch,
                                         GError **error);
/* Reads what a plan for `patch` depends on. */
bool mux_call_read_registers_needed_for_plan(MuxCall *call, const MuxDevice *device,
                                             const MuxPatch *patch, MuxPlanFlags flags,
                                             GError **error);
/* Reads all registers of the device, if it can be read. */
bool mux_call_read_all(MuxCall *call, const MuxDevice *device, bool clear, GError **error);
/* Fails if the device does not answer its address. */
bool mux_call_probe(MuxCall *call, const MuxDevice *device, GError **error);

/* Appends a read of one register that a loss of power would change, if the device has any. */
void mux_add_power_loss_check(const MuxDevice *device, GPtrArray *batch);
/* Tells the caller if the device no longer holds what was sent. */
void mux_call_warn_if_state_lost(MuxCall *call, const MuxDevice *device);

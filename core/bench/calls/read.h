/* Reads a device. It also detects from the results whether the device has lost its settings. */
#pragma once

#include "bench/calls/call.h"
#include "chip/plan.h"

/* Runs `batch`, which reads `device`. If a register has an unexpected value, the board may have
 * lost power, so the chip's other registers are read too. */
bool mux_call_read_and_detect_power_loss(MuxCall *call, const MuxDevice *device, GPtrArray *batch,
                                         GError **error);
/* Reads the registers whose values are needed to plan `patch`. */
bool mux_call_read_registers_needed_for_plan(MuxCall *call, const MuxDevice *device,
                                             const MuxPatch *patch, MuxPlanFlags flags,
                                             GError **error);
/* Reads all registers of the device, if it can be read. */
bool mux_call_read_all(MuxCall *call, const MuxDevice *device, bool clear, GError **error);
/* Fails if the device does not answer its address. */
bool mux_call_probe(MuxCall *call, const MuxDevice *device, GError **error);

/* Appends a read that shows whether the chip has lost power. It reads a register whose present
 * value differs from its power-on value. It appends nothing if the device has no such register. */
void mux_add_power_loss_check(const MuxDevice *device, GPtrArray *batch);
/* Warns the client if the device has lost the settings that were sent to it. */
void mux_call_warn_if_state_lost(MuxCall *call, const MuxDevice *device);

/* Finds out whether plain registers that may be an EEPROM have stored what they were sent. */
#pragma once

#include "bench/calls/call.h"

/* Waits for the last write cycle, and reads the registers of `patch`. It only warns if they differ,
 * since a register of another kind of chip need not read back. */
void mux_call_warn_if_read_back_differs(MuxCall *call, const MuxDevice *device,
                                        const MuxPatch *patch);

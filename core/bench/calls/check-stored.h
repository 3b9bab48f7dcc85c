/* A chip with plain registers may really be an EEPROM. This file checks that such a chip has stored
 * the values that it was sent. */
#pragma once

#include "bench/calls/call.h"

/* Waits until an EEPROM would have finished writing, and reads back the registers of `patch`. A
 * difference gives only a warning, because other kinds of chips need not read back what was
 * written. */
void mux_call_warn_if_read_back_differs(MuxCall *call, const MuxDevice *device,
                                        const MuxPatch *patch);

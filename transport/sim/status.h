/* A simulated chip's knobs, and the status bytes that they give. */
#pragma once

#include "sim/store.h"

/* Of MuxKnob, with their values. Unref it. */
GArray *mux_sim_list_knobs(MuxSimStore *store, const MuxSimPart *part);

/* Signals with no known place are packed, in the description's order, into the bits that are free,
 * from the top of the first byte. That layout is the simulator's own: it lets placing a signal be
 * tried, and says nothing of the real chip. */
void mux_sim_build_status(MuxSimStore *store, const MuxSimPart *part,
                          uint8_t status[MUX_MAX_STATUS]);

/* Decides for which targets the adapter waits, because they stretch the clock. */
#pragma once

#include "bench/calls/call.h"

/* Sets `wait_for_clock` of `txn`, which will run on `via`, if the client, a description or an
 * earlier stretch asks for it. */
void mux_call_set_txn_clock_stretch_flag(MuxCall *call, const MuxSegment *via, MuxTxn *txn);
/* Stores that the target at `path` stretches the clock, and says so. */
void mux_call_record_clock_stretching(MuxCall *call, const MuxPath *path);
/* Replaces the stored list of chips that stretch the clock. `stretched` says for each address
 * whether its probe was stretched. If it was not, the chips with that address are removed from the
 * list, on all channels. */
void mux_call_replace_stretching_targets(MuxCall *call, const bool stretched[MUX_N_ADDRESSES]);

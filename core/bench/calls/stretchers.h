/* Which targets are waited for, because they stretch the clock. */
#pragma once

#include "bench/calls/call.h"

/* Sets `wait_for_clock` of `txn`, which will run on `via`, if the client, a description or an
 * earlier stretch asks for it. */
void mux_call_choose_waiting(MuxCall *call, const MuxSegment *via, MuxTxn *txn);
/* Stores that the target at `path` stretches the clock, and says so. */
void mux_call_note_stretch(MuxCall *call, const MuxPath *path);
/* Takes what a probe of every address saw. Targets at the other addresses are no longer waited
 * for, on any channel. */
void mux_call_renew_stretchers(MuxCall *call, const bool stretched[MUX_N_ADDRESSES]);

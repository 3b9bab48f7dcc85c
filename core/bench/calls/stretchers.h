/* Decides for which chips the adapter must wait for clock stretching. */
#pragma once

#include "bench/calls/call.h"

/* Sets `txn->wait_for_clock` if the target may stretch the clock. That is so if the client says it,
 * if the chip's description says it, or if the chip has stretched before. `via` is the segment that
 * `txn` will run on. */
void mux_call_set_txn_clock_stretch_flag(MuxCall *call, const MuxSegment *via, MuxTxn *txn);
/* Stores that the chip at `path` stretches the clock, and tells the user. */
void mux_call_record_clock_stretching(MuxCall *call, const MuxPath *path);
/* Updates the stored list of chips that stretch the clock, from the results of a scan. `stretched`
 * says for each address whether the chip there stretched the clock. If it did not, all chips with
 * that address are removed from the list. */
void mux_call_replace_stretching_targets(MuxCall *call, const bool stretched[MUX_N_ADDRESSES]);

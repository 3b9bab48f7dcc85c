/* Tracks the bus switches during an exported script, so that the export can add missing selections.
 * The switches are unknown when the script starts. Pure. */
#pragma once

#include "log/entry.h"

typedef struct MuxReplaySwitches MuxReplaySwitches;

/* Free the result. */
MuxReplaySwitches *mux_replay_switches_new(void);
/* `switches` may be NULL. */
void mux_replay_switches_free(MuxReplaySwitches *switches);
/* Notes that `chip` is at `path`. */
void mux_replay_switches_add_device(MuxReplaySwitches *switches, const MuxChip *chip,
                                    const MuxPath *path);
/* Returns the writes (of MuxTxn, often none) after which the transaction of `entry` reaches the
 * chips that it reached when it was logged. Those writes and the transaction then count as sent.
 * Returns NULL, and changes no switch, if a switch on the way is not known. Unref the result. */
GPtrArray *mux_replay_switches_list_writes_to_reach_entry(MuxReplaySwitches *switches,
                                                          const MuxEntry *entry);

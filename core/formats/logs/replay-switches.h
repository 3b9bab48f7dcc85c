/* Tracks the bus switches during an exported script, so that the export can add missing selections.
 * The switches are unknown when the script starts. */
#pragma once

#include "log/entry.h"

typedef struct MuxReplaySwitches MuxReplaySwitches;

/* Free the result. */
MuxReplaySwitches *mux_replay_switches_new(void);
/* `switches` may be NULL. */
void mux_replay_switches_free(MuxReplaySwitches *switches);
/* Tells the tracker that `chip` is at `path`. */
void mux_replay_switches_add_device(MuxReplaySwitches *switches, const MuxChip *chip,
                                    const MuxPath *path);
/* Returns the bus switch writes (a list of MuxTxn) that must come before `entry`, so that it
 * reaches the same chips as in the log. The list is often empty. The tracker then assumes that
 * those writes and the entry's transaction were sent. Returns NULL, and changes nothing, if a
 * switch on the way is unknown. Unref the result. */
GPtrArray *mux_replay_switches_list_writes_to_reach_entry(MuxReplaySwitches *switches,
                                                          const MuxEntry *entry);

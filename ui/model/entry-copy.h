/* Makes a deep copy of a log entry, so that it can be passed to another thread. */
#pragma once

#include "log/entry.h"

/* Returns a deep copy of `entry`. Free the result with mux_entry_free. */
MuxEntry *mux_entry_copy(const MuxEntry *entry);
void mux_entry_free(void *entry);

/* From a file's samples to entries: the channels are chosen, filtered, decoded and timed. */
#pragma once

#include "formats/signals/trace.h"

/* Entries go to the input's `func`, findings to its `info`, and failures to its `error`. */
void mux_capture_decode(MuxSignalTrace *trace);

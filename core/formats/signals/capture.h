/* Turns a file's samples into log entries. It chooses the SCL and SDA channels, filters spikes,
 * decodes the bus, and measures the timing. */
#pragma once

#include "formats/signals/trace.h"

/* Decodes the samples. The entries go to the input's `func`, the facts about the file to its
 * `info`, and a failure to its `error`. */
void mux_capture_decode(MuxSignalTrace *trace);

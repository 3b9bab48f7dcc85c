/* What a script would do to the devices, line by line. Pure. */
#pragma once

#include "board/device.h"
#include "formats/scripts/steps.h"

typedef struct {
    uint32_t line;
    char *bytes;   /* in i2ctransfer's syntax */
    char *meaning; /* in field names, after the device's name; empty if no device is known there */
    bool is_prohibited;
} MuxScriptRow;

/* A MuxScriptRow for each transaction, if it were sent on `via` (or NULL) to `devices` as they are
 * now. Unref the result. */
GArray *mux_script_preview(const MuxScript *script, const MuxSegment *via,
                           const GPtrArray *devices);
/* Returns a MuxScriptRow, with no line, for each transaction of `batch`. Unref the result. */
GArray *mux_batch_preview(const GPtrArray *batch, const MuxSegment *via, const GPtrArray *devices);

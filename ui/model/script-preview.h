/* Describes what each transaction of a script would do to the devices. */
#pragma once

#include "board/device.h"
#include "formats/scripts/steps.h"

typedef struct {
    uint32_t line;
    char *bytes; /* the transaction, in i2ctransfer's syntax */
    /* the device's name and the fields that would change; empty if no device is known at that
     * address */
    char *meaning;
    bool is_prohibited;
} MuxScriptRow;

/* Returns a MuxScriptRow for each transaction of the script. The rows describe what would happen if
 * it were sent now to `devices`, on the segment `via` (or NULL). Unref the result. */
GArray *mux_script_preview(const MuxScript *script, const MuxSegment *via,
                           const GPtrArray *devices);
/* Does the same as mux_script_preview for a batch of transactions. The rows have no line numbers.
 * Unref the result. */
GArray *mux_batch_preview(const GPtrArray *batch, const MuxSegment *via, const GPtrArray *devices);

/* Reads and writes the cells of one memory during a call, and waits while the memory is busy. */
#pragma once

#include "bench/calls/call.h"

typedef struct {
    MuxCall *call;
    const MuxDevice *device; /* the call's working copy of the device */
    int64_t written_us;      /* when the latest write ended; 0 once the memory has answered again */
    int64_t busy_us;         /* how long the memory is expected to be busy after a write */
    bool has_answered;
} MuxCellAccess;

/* Reports the call's progress to its client. */
void mux_call_report_progress(const MuxCall *call, MuxStage stage, uint32_t done, uint32_t total);

/* Sends `txn`. If the memory is still busy with an earlier write, it retries until the memory
 * acknowledges its address. For a read, the bytes are stored in `answer`; for a write, `answer` is
 * NULL. */
bool mux_cell_access_send(MuxCellAccess *access, const MuxTxn *txn, uint8_t *answer,
                          GError **error);
/* Reads `range` into `out` in one transaction. */
bool mux_cell_access_read(MuxCellAccess *access, MuxCellRange range, uint8_t *out, GError **error);
/* Reads a range of any length into `out`, and reports its progress under `stage`. */
bool mux_cell_access_read_in_chunks(MuxCellAccess *access, MuxCellRange range, MuxStage stage,
                                    uint8_t *out, GError **error);
/* Writes `range`, which must be within one page. */
bool mux_cell_access_write(MuxCellAccess *access, MuxCellRange range, const uint8_t *data,
                           GError **error);

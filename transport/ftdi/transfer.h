/* Runs transactions on the engine, and reads SCL wherever a target may stretch the clock: before
 * each byte, each acknowledge, each repeated START and the STOP. */
#pragma once

#include "ftdi/engine.h"
#include "i2c/txn.h"

/* How many bytes of each message MUX_TRANSFER_CAREFUL checks one by one, counting the address. */
#define MUX_TRANSFER_CAREFUL_BYTES 4

typedef enum {
    MUX_TRANSFER_QUEUED,  /* one round trip; a stretch is noticed only after everything was sent */
    MUX_TRANSFER_CAREFUL, /* a round trip for each byte; a stretch stops it before the next byte */
    MUX_TRANSFER_WAITING, /* two round trips for each byte; it waits until a stretch ends */
} MuxTransferMode;

typedef enum {
    MUX_TRANSFER_DONE, /* every transaction was sent, and ended with OUTCOME_DONE or OUTCOME_NACK */
    MUX_TRANSFER_LINK_FAILED, /* only this result sets the error */
    MUX_TRANSFER_WRONG_SCL,   /* SCL had the wrong level at a START or after a STOP */
    MUX_TRANSFER_WRONG_SDA,
    MUX_TRANSFER_STRETCHED, /* a chip stretched the clock, and the adapter did not wait */
    MUX_TRANSFER_TIMED_OUT, /* a chip stretched the clock for longer than MUX_STRETCH_LIMIT_S */
} MuxTransferResult;

/* Runs `txns`, and fills in their results and times. Every read must have at least one byte. If the
 * result is not DONE, the failed transaction and all that were sent after it are FAULT, and the
 * caller must release the lines. */
MuxTransferResult mux_transfer_run(MuxEngine *engine, MuxTxn *const *txns, size_t count,
                                   MuxTransferMode mode, GError **error);

/* Sends transactions through the serial engine. It reads SCL wherever a target may stretch the
 * clock: before each byte, acknowledge, repeated START and STOP. */
#pragma once

#include "ftdi/engine.h"
#include "i2c/txn.h"

/* In the mode MUX_TRANSFER_CAREFUL, this many bytes at the start of each message are checked one by
 * one. The address counts as a byte. */
#define MUX_TRANSFER_CAREFUL_BYTES 4

typedef enum {
    /* one USB round trip for everything; a stretch is noticed only afterwards */
    MUX_TRANSFER_QUEUED,
    /* one round trip for each byte; a stretch stops the transfer before the next byte */
    MUX_TRANSFER_CAREFUL,
    /* two round trips for each byte; the transfer waits until a stretch ends */
    MUX_TRANSFER_WAITING,
} MuxTransferMode;

typedef enum {
    MUX_TRANSFER_DONE, /* every transaction was sent, and ended with OUTCOME_DONE or OUTCOME_NACK */
    MUX_TRANSFER_LINK_FAILED, /* the USB link failed; this is the only result that sets the error */
    MUX_TRANSFER_WRONG_SCL,   /* SCL had the wrong level at a START or after a STOP */
    MUX_TRANSFER_WRONG_SDA,
    MUX_TRANSFER_STRETCHED, /* a chip stretched the clock, and the adapter did not wait */
    MUX_TRANSFER_TIMED_OUT, /* a chip stretched the clock for longer than MUX_STRETCH_LIMIT_S */
} MuxTransferResult;

/* Sends `txns`, and fills in their results and times. Every read must have at least one byte. If
 * the result is not MUX_TRANSFER_DONE, the caller must release the lines. The failed transaction,
 * and all that were sent after it, then have the outcome FAULT. */
MuxTransferResult mux_transfer_run(MuxEngine *engine, MuxTxn *const *txns, size_t count,
                                   MuxTransferMode mode, GError **error);

/* Builds a transaction byte by byte. The same memory is reused for the next transaction. */
#pragma once

#include "i2c/txn.h"

/* Readers cut a longer transaction off at these limits, so that memory stays bounded. */
#define MUX_TXN_MAX_BYTES 1048576
#define MUX_TXN_MAX_MESSAGES 100000

typedef struct {
    /* the messages so far; the next two arrays have their bytes and acknowledges */
    GArray *messages;
    GByteArray *bytes, *acks;
} MuxCollector;

void mux_collector_init(MuxCollector *collector);
/* Frees the collector's arrays. */
void mux_collector_clear(MuxCollector *collector);
/* Empties the collector for the next transaction. */
void mux_collector_reset(MuxCollector *collector);

/* Starts a new message. Add its bytes afterwards, with mux_collector_add_byte. */
void mux_collector_add_message(MuxCollector *collector, MuxMessage message);
/* Returns the last message, or NULL. Its `data` and `acks` are not set yet. */
MuxMessage *mux_collector_get_last(const MuxCollector *collector);
/* Adds a byte to the last message. */
void mux_collector_add_byte(MuxCollector *collector, uint8_t byte, MuxAck ack);
/* Fills `txn` with the collected messages and their outcome. The messages are valid until the
 * collector is changed. */
void mux_collector_finish(const MuxCollector *collector, MuxTxn *txn);

/* Sets the outcome of a decoded transaction: CUT if it was cut off, NACK if a byte was not
 * acknowledged, and otherwise DONE. */
void mux_derive_outcome(MuxTxn *txn);

/* One I²C transaction, START to STOP: first what is asked of a bus, then what happened. */
#pragma once

#include "base/error.h"

#define MUX_N_ADDRESSES 128
#define MUX_MESSAGE_MAX 65535
#define MUX_WIRE_DOUBTFUL "# doubtful"

typedef enum {
    /* the byte was not sent yet, the adapter does not report it, or the adapter failed */
    MUX_ACK_UNKNOWN,
    MUX_ACK_YES,
    MUX_ACK_NO,
} MuxAck;

typedef enum {
    MUX_OUTCOME_PENDING, /* never reached the wire */
    MUX_OUTCOME_DONE,    /* every address and every written byte was taken */
    /* an address or a byte was not acknowledged; the acknowledges show which, if the bus knows */
    MUX_OUTCOME_NACK,
    MUX_OUTCOME_FAULT, /* the adapter or the wiring failed, so any of the bytes may have arrived */
    MUX_OUTCOME_CUT,   /* a recorded transaction that ends without a STOP, or inside a byte */
    /* The transaction was decoded from samples, but its bytes are uncertain. The doubt starts at
     * the first byte whose acknowledge is unknown, or else after the last byte. */
    MUX_OUTCOME_DOUBTFUL,
} MuxOutcome;

typedef struct {
    uint8_t address; /* 7-bit */
    bool read;
    /* a recorded message that was cut off inside its address, so it has no address and no data */
    bool headless;
    /* in a recorded message: the number of clocks of a last byte that was cut off */
    uint8_t cut_bits;
    MuxAck address_ack;
    size_t length;
    uint8_t *data;
    uint8_t *acks; /* a MuxAck for each byte; in a read they are the controller's own */
} MuxMessage;

typedef struct {
    size_t n_messages; /* the number of messages; a repeated START separates them */
    MuxMessage *messages;
    /* the pause before the transaction, counted from the end of the previous one */
    uint32_t wait_us;
    bool gated; /* the transaction may start only when all earlier ones are known to be DONE */
    bool wait_for_clock; /* wait while a target holds SCL low (clock stretching) */

    MuxOutcome outcome;
    bool stretched; /* a target held SCL low; without `wait_for_clock` that is a FAULT */
    bool unstopped; /* the recording ends, or has a gap, before this transaction's STOP */
    /* the file does not say whether the transaction ended with a STOP or a repeated START */
    bool stop_unknown;
    bool time_unknown; /* the file gives no time for the transaction; `time_ns` is 0 */
    /* The start time, in ns since 1970. In a capture, it is the capture's own time, which may be
     * negative. */
    int64_t time_ns;
    int64_t duration_ns; /* 0 if not known */
} MuxTxn;

MuxTxn *mux_txn_new(void);
MuxTxn *mux_txn_copy(const MuxTxn *txn);
/* A copy with no results, to be run again. */
MuxTxn *mux_txn_copy_without_results(const MuxTxn *txn);
void mux_txn_free(MuxTxn *txn);

/* `data` may be NULL for zeros. The result is valid until the next message is added. */
MuxMessage *mux_txn_add(MuxTxn *txn, uint8_t address, bool read, const uint8_t *data,
                        size_t length);
/* Returns the message's first byte on the wire: the address, and the read bit. */
uint8_t mux_message_get_address_byte(const MuxMessage *message);
/* Replaces the message's bytes with `length` zeros. */
void mux_message_resize(MuxMessage *message, size_t length);

/* Sets the outcome to DONE or NACK from the acknowledges. Use it only if the bus saw every
 * acknowledge. */
void mux_txn_set_outcome_from_acks(MuxTxn *txn);

/* Whether an address of the transaction is doubtful. If so, it may have written to any chip. */
bool mux_txn_has_doubtful_address(const MuxTxn *txn);

/* Appends i2ctransfer's syntax: "w1@0x4a 0x0e r1". */
void mux_txn_print(const MuxTxn *txn, GString *out);
/* Appends the wire notation: "S 4a W A 0e A Sr 4a R A c0 N P". "-" is an unknown acknowledge, and
 * "?3" is a byte that a START or STOP cut off. An unstopped transaction ends with its last whole
 * byte. "P" appears only if the STOP is known. */
void mux_txn_print_wire(const MuxTxn *txn, GString *out);
/* Appends the wire notation as a line of a file, without the line break. A doubtful transaction
 * ends with MUX_WIRE_DOUBTFUL. */
void mux_txn_print_wire_with_doubtful_mark(const MuxTxn *txn, GString *out);

/* An array that owns the transactions added to it. */
GPtrArray *mux_batch_new(void);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(MuxTxn, mux_txn_free)

/* One I²C transaction, from START to STOP. The struct first holds the request; after the bus has
 * sent it, it also holds the results. */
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
    MUX_OUTCOME_PENDING, /* the transaction was not sent */
    MUX_OUTCOME_DONE,    /* every address and every written byte was acknowledged */
    /* an address or a byte was not acknowledged; the acknowledges show which one, if the adapter
     * reports that */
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
    /* true for a recorded message that was cut off inside its address byte; it has no address and
     * no data */
    bool headless;
    /* in a recorded message: the number of clocks of a last byte that was cut off */
    uint8_t cut_bits;
    MuxAck address_ack;
    size_t length;
    uint8_t *data;
    uint8_t *acks; /* a MuxAck for each byte; in a read, the controller sends these */
} MuxMessage;

typedef struct {
    size_t n_messages; /* the number of messages; a repeated START separates them */
    MuxMessage *messages;
    /* the pause before the transaction, counted from the end of the previous one */
    uint32_t wait_us;
    /* if true, the transaction is sent only after all earlier ones are known to have succeeded */
    bool gated;
    /* if true, the adapter waits while a target holds SCL low (clock stretching) */
    bool wait_for_clock;

    MuxOutcome outcome;
    /* true if a target stretched the clock; without `wait_for_clock`, the outcome is then FAULT */
    bool stretched;
    bool unstopped; /* the recording ends, or has a gap, before this transaction's STOP */
    /* the file does not say whether the transaction ended with a STOP or a repeated START */
    bool stop_unknown;
    bool time_unknown; /* the file gives no time for the transaction; `time_ns` is 0 */
    /* The start time, in ns since 1970. In a capture, it is the capture's own time, which may be
     * negative. */
    int64_t time_ns;
    int64_t duration_ns; /* the transaction's duration; 0 if it is not known */
} MuxTxn;

MuxTxn *mux_txn_new(void);
MuxTxn *mux_txn_copy(const MuxTxn *txn);
/* Returns a copy of the transaction without its results, so that it can be sent again. */
MuxTxn *mux_txn_copy_without_results(const MuxTxn *txn);
void mux_txn_free(MuxTxn *txn);

/* Adds a message to the transaction, and returns it. If `data` is NULL, the bytes are zeros. The
 * result is valid until the next message is added. */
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

/* Appends the transaction in i2ctransfer's syntax, such as "w1@0x4a 0x0e r1". */
void mux_txn_print(const MuxTxn *txn, GString *out);
/* Appends the transaction in wire notation, such as "S 4a W A 0e A Sr 4a R A c0 N P". "-" is an
 * unknown acknowledge. "?3" is a byte that a START or a STOP cut off after 3 clocks. "P" appears
 * only if the STOP is known. If the recording ends inside the transaction, the text ends with the
 * last whole byte. */
void mux_txn_print_wire(const MuxTxn *txn, GString *out);
/* Appends the wire notation for a line of a file, without the line break. If the transaction is
 * doubtful, it adds the mark MUX_WIRE_DOUBTFUL. */
void mux_txn_print_wire_with_doubtful_mark(const MuxTxn *txn, GString *out);

/* Returns an empty batch: an array of MuxTxn pointers that frees its items. */
GPtrArray *mux_batch_new(void);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(MuxTxn, mux_txn_free)

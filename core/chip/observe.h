/* The inverse of a plan: what transactions did to a chip. Pure. */
#pragma once

#include "chip/patch.h"
#include "i2c/txn.h"

typedef enum {
    MUX_ACCESS_POINTER, /* `value` is a register number */
    MUX_ACCESS_PAGE,    /* `value` is the page that is selected */
    MUX_ACCESS_WRITE,   /* a write to the register `index` */
    MUX_ACCESS_READ,    /* a read of the register `index`, which may be a status register */
    MUX_ACCESS_OTHER,   /* the description does not say what these bytes are */
} MuxAccessKind;

/* One or more data bytes, as the chip understands them. */
typedef struct {
    MuxAccessKind kind;
    size_t message, offset, length; /* where they are in the transaction */
    size_t index;
    uint32_t value;
    bool certain; /* the chip surely took these bytes, or surely sent them */
} MuxAccess;

/* Called after each access has changed `state`. */
typedef void (*MuxAccessFunc)(const MuxAccess *access, const MuxState *state, void *data);

/* Updates `state` from the messages of `txn` for `address`. A register that may or may not have
 * taken a new value becomes unknown. `func` may be NULL. */
void mux_observe(MuxState *state, uint8_t address, const MuxTxn *txn, MuxAccessFunc func,
                 void *data);
/* Updates `state` as if `txn` had run and every byte were acknowledged. Its reads are ignored. */
void mux_observe_assuming_all_acks(MuxState *state, uint8_t address, const MuxTxn *txn,
                                   MuxAccessFunc func, void *data);
/* Marks everything that `batch` may change as unknown, however much of the batch runs. Store this
 * state before the batch is sent. */
void mux_observe_forget_what_batch_may_change(MuxState *state, uint8_t address,
                                              const GPtrArray *batch);
/* Returns the values that `txn` gives to the fields that it writes or commits, on a chip in the
 * state `before`. Actions and prohibited codes are left out. Free the result. */
MuxPatch *mux_observe_get_written(const MuxState *before, uint8_t address, const MuxTxn *txn);
/* Whether `txn` resets, or would reset, a chip that is in the state `before`. */
bool mux_txn_resets_chip(const MuxState *before, uint8_t address, const MuxTxn *txn);

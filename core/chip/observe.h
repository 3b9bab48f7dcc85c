/* Updates a chip's state from transactions. This is the inverse of planning. These functions do no
 * I/O. */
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

/* One access: the data bytes that select, write or read one register. */
typedef struct {
    MuxAccessKind kind;
    size_t message, offset, length; /* the position of those bytes in the transaction */
    size_t index;
    uint32_t value;
    bool certain; /* true if it is certain that the chip accepted or sent these bytes */
} MuxAccess;

/* Called after each access has changed `state`. */
typedef void (*MuxAccessFunc)(const MuxAccess *access, const MuxState *state, void *data);

/* Updates `state` from those messages of `txn` that are for `address`. If it is uncertain whether a
 * register was written, that register becomes unknown. `func` is called for each access, and may be
 * NULL. */
void mux_observe(MuxState *state, uint8_t address, const MuxTxn *txn, MuxAccessFunc func,
                 void *data);
/* Updates `state` as if `txn` had run and every byte were acknowledged. Its reads are ignored. */
void mux_observe_assuming_all_acks(MuxState *state, uint8_t address, const MuxTxn *txn,
                                   MuxAccessFunc func, void *data);
/* Marks each register that `batch` may change as unknown. The result is right even if only a part
 * of the batch is sent, so store it before sending. */
void mux_observe_forget_what_batch_may_change(MuxState *state, uint8_t address,
                                              const GPtrArray *batch);
/* Returns a patch with the field values that `txn` writes or commits, on a chip in the state
 * `before`. Actions and prohibited codes are left out. Free the result. */
MuxPatch *mux_observe_get_written(const MuxState *before, uint8_t address, const MuxTxn *txn);
/* Whether `txn` resets, or would reset, a chip that is in the state `before`. */
bool mux_txn_resets_chip(const MuxState *before, uint8_t address, const MuxTxn *txn);

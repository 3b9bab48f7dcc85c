/* Describes in words what a transaction did to a chip. */
#pragma once

#include "chip/observe.h"

typedef enum {
    /* the transaction wrote a prohibited value, or caused a prohibited combination of settings */
    MUX_EXPLAIN_PROHIBITED = 1 << 0,
    MUX_EXPLAIN_WROTE = 1 << 1, /* the transaction wrote a register, a command or an action */
    /* a control field was read, and its value differs from the last value that was sent or read */
    MUX_EXPLAIN_DIFFERED = 1 << 2,
    MUX_EXPLAIN_LEARNT = 1 << 3,  /* a read gave a value or a status that was not known */
    MUX_EXPLAIN_ALARM = 1 << 4,   /* a status field was read with an alarm value */
    MUX_EXPLAIN_CLEARED = 1 << 5, /* a read found a clear-on-read flag raised, and so cleared it */
    /* all of the transaction's NACKs came from a memory that was busy */
    MUX_EXPLAIN_WAITING = 1 << 6,
} MuxExplainFlags;

/* Appends to `out` what `txn` did to a chip that was in the state `before`, as in "TV video: Mute →
 * Encoder". Anything prohibited comes first. An old value is shown only if it was sent or read. For
 * a read, the text names the values that were unexpected. `labels` maps the ids of inputs and
 * routes to the user's names, and may be NULL. If `out` is NULL, only the flags are returned, which
 * is much faster. */
MuxExplainFlags mux_explain_txn(const MuxState *before, uint8_t address, const MuxTxn *txn,
                                GHashTable *labels, GString *out);

/* Tests whether `txn` would put a chip that is in the state `before` into a prohibited state. If
 * so, it returns "a=on with b=on is prohibited: WHY", and otherwise NULL. It also works for a
 * transaction that has not been sent. Free the result. */
char *mux_explain_prohibited(const MuxState *before, uint8_t address, const MuxTxn *txn);

/* Returns how many µs the chip needs after `txn` before it can be used again, or 0. That is the
 * wait after an action such as a reset, or a memory's write time. `before` is the chip's state
 * before `txn`. */
uint32_t mux_explain_get_wait_us_after_txn(const MuxState *before, uint8_t address,
                                           const MuxTxn *txn);

/* Returns the name that messages use for one written byte of `txn`. A register's value is named
 * after the register, as in "register 0x06". Any other byte is numbered from 1 after the address,
 * as in "byte 1". `before` is the chip's state, or NULL if the chip is not known. Free the
 * result. */
char *mux_explain_name_byte(const MuxState *before, const MuxTxn *txn, size_t message,
                            size_t offset);

/* Returns the label to show for the field: the user's own, or else the description's. In a status
 * field's label, the name of an input or an output is replaced by the user's name for it. The
 * result lives as long as the chip and `labels`. */
const char *mux_get_field_label(const MuxField *field, GHashTable *labels);
/* Appends the value's label, with the user's names for its inputs. */
void mux_get_value_label(const MuxField *field, const MuxValue *value, GHashTable *labels,
                         GString *out);

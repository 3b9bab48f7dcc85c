/* Aligns two lists of symbols, as `diff` aligns lines. It finds as few edits as it can in a limited
 * time. These functions do no I/O. */
#pragma once

#include <gio/gio.h>
#include <stdbool.h>
#include <stdint.h>

/* The alignment treats two different symbols as a replacement only if they are equal in the bits of
 * this mask. */
#define MUX_SYMBOL_FAMILY UINT64_C(0xff)
/* If the lists need at most this many edits, the result has the fewest possible edits. Otherwise it
 * may have more than needed. The same can happen if the lists repeat a short pattern for so long
 * that the search runs out of time. */
#define MUX_ALIGN_EXACT_EDITS 2048

typedef enum { MUX_EDIT_KEEP, MUX_EDIT_REPLACE, MUX_EDIT_DELETE, MUX_EDIT_INSERT } MuxEdit;

typedef struct {
    const uint64_t *symbols;
    size_t count; /* below 2^30 */
} MuxSymbols;

/* Returns the edits that turn the list `from` into the list `to`, in order. Each byte of the result
 * is one MuxEdit. `is_fewest` is set to true if no shorter list of edits exists. If the work is
 * cancelled, the result is incomplete. Unref the result. */
GByteArray *mux_align(MuxSymbols from, MuxSymbols to, bool *is_fewest, GCancellable *cancellable);

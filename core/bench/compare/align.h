/* Aligns two lists of symbols with as few edits as it can find in bounded time. Pure. */
#pragma once

#include <gio/gio.h>
#include <stdbool.h>
#include <stdint.h>

/* One symbol may replace another only if both have the same bits under this mask. */
#define MUX_SYMBOL_FAMILY UINT64_C(0xff)
/* Up to this many edits, the result has the fewest possible edits. Beyond that it may have more. It
 * may also have more if the lists repeat a short pattern for so long that the search runs out of
 * time. */
#define MUX_ALIGN_EXACT_EDITS 2048

typedef enum { MUX_EDIT_KEEP, MUX_EDIT_REPLACE, MUX_EDIT_DELETE, MUX_EDIT_INSERT } MuxEdit;

typedef struct {
    const uint64_t *symbols;
    size_t count; /* below 2^30 */
} MuxSymbols;

/* Returns the edits that turn `from` into `to`, in order, with a MuxEdit in each byte. `is_fewest`
 * becomes true if no shorter list of edits exists. After a cancellation the edits are incomplete.
 * Unref the result. */
GByteArray *mux_align(MuxSymbols from, MuxSymbols to, bool *is_fewest, GCancellable *cancellable);

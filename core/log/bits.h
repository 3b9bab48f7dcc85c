/* Breaks the register values of a log row down into their fields, for the window's detail view. */
#pragma once

#include "log/entry.h"

typedef enum {
    MUX_BITS_REGISTER, /* a register; the following lines are its fields */
    MUX_BITS_FIELD,
    MUX_BITS_CHANGED, /* a field that the row has surely changed, from a known old value */
    MUX_BITS_PROHIBITED,
    MUX_BITS_UNDESCRIBED,
} MuxBitsKind;

typedef struct {
    MuxBitsKind kind;
    char *bits; /* the field's bits at their positions in the register, such as "···· ·010" */
    char *text; /* such as "Register 0x06 = 1a" or "TV video: VCR" */
} MuxBitsLine;

/* Returns the lines (a list of MuxBitsLine) for the entry's registers, in the order in which they
 * were sent. It stops after `limit` registers. The result is empty if the chip is not known. Unref
 * it. */
GArray *mux_bits_list_lines_for_entry(const MuxEntry *entry, size_t limit);

/* Splits the registers that a row wrote or read into their fields. Pure. */
#pragma once

#include "log/entry.h"

typedef enum {
    MUX_BITS_REGISTER, /* the heading of the fields that follow */
    MUX_BITS_FIELD,
    MUX_BITS_CHANGED, /* the field's old value is known, and the row surely changed it */
    MUX_BITS_PROHIBITED,
    MUX_BITS_UNDESCRIBED,
} MuxBitsKind;

typedef struct {
    MuxBitsKind kind;
    char *bits; /* "···· ·010": the field's bits, each in its place */
    char *text; /* "Register 0x06 = 1a" or "TV video: VCR" */
} MuxBitsLine;

/* Returns the lines (of MuxBitsLine) for the first `limit` registers, in the order of the wire. The
 * result is empty if the chip is not known. Unref it. */
GArray *mux_bits_list_lines_for_entry(const MuxEntry *entry, size_t limit);

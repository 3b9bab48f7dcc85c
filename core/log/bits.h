/* A row's data bytes, cut into the fields that their bits belong to. Pure. */
#pragma once

#include "log/entry.h"

/* Neighbouring bits of one byte that belong to the same field, or to none. */
typedef struct {
    const MuxField *field; /* or NULL */
    /* NULL if the code has no value, or the rest of the field is in a byte that is not known. */
    const MuxValue *value;
    uint8_t high, low; /* bit numbers */
    bool changed;      /* the field was known to have another value, and surely has this one */
    bool prohibited;
} MuxBitRun;

typedef struct {
    char *name; /* "Register 0x06 · TV video in", "Status byte 0" or "Byte 3" */
    uint8_t byte;
    bool read;
    bool certain;  /* it was surely taken, or truly read */
    size_t n_runs; /* 0 if the byte is not made of fields */
    MuxBitRun runs[8];
} MuxByteBits;

/* Of MuxByteBits, in the order of the wire, `limit` at most. A register number is left out where
 * the next byte's name tells it. Unref it. */
GArray *mux_bits_split(const MuxEntry *entry, size_t limit);

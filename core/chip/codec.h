/* A codec turns writes and reads of registers into bytes, and bytes back into those. There is one
 * for each framing. Pure. */
#pragma once

#include "chip/chip.h"
#include "i2c/txn.h"

/* Where the chip is in a message. */
typedef struct {
    int page;      /* or -1 if it is not known */
    int pointer;   /* as in a state */
    size_t offset; /* of the next byte */
    size_t count;  /* the values that came before it in this message */
    /* With the "register" framing, take it that each further value is for the next register. */
    bool assumes_bursts;
} MuxCursor;

typedef enum {
    MUX_WORD_NUMBER,   /* `value` is a register number */
    MUX_WORD_VALUE,    /* `value` is for the register `number`, which may not be described */
    MUX_WORD_UNPLACED, /* if it is written, it may reach any register from `number` to `last` */
    MUX_WORD_NOTHING,
} MuxWordKind;

/* The bytes that the chip takes as one thing. */
typedef struct {
    MuxWordKind kind;
    size_t length;
    uint32_t number, last, value;
} MuxWord;

typedef struct {
    const char *name;
    bool writes_all; /* every write carries every register */
    /* Whether the register after `index` can follow it in one message. */
    bool (*joins)(const MuxChip *chip, size_t index);
    /* Appends a write of `count` joined registers, from `first` on. With NULL `values`, it appends
     * only what must be written before they are read. */
    void (*encode)(const MuxChip *chip, const MuxRegister *first, size_t count,
                   const uint32_t *values, GByteArray *out);
    /* The word at the cursor. It moves the cursor's pointer, but not its offset or count. */
    MuxWord (*decode)(const MuxChip *chip, const MuxMessage *message, MuxCursor *cursor);
} MuxCodec;

struct MuxFraming {
    const MuxCodec *codec;
    size_t n_numbered; /* the first registers, which are those that have a number on the wire */
    size_t n_written;  /* the same, up to the last that is not only read */
    uint8_t value_bits;
    bool little_endian;
    uint32_t number_mask, number_step, increment_flag, wrap, page_register;
    uint32_t max_burst; /* the most registers that we put in one message */
};

extern const MuxCodec mux_codec_block, mux_codec_register, mux_codec_burst, mux_codec_packed,
    mux_codec_prefix;

/* Appends the low `length` bytes of `value`. */
static inline void mux_codec_put(GByteArray *out, uint32_t value, size_t length, bool little_endian)
{
    for (size_t i = 0; i < length; i++) {
        const uint8_t byte = (uint8_t)(value >> 8 * (little_endian ? i : length - 1 - i));
        g_byte_array_append(out, &byte, 1);
    }
}

/* Takes a word of `length` bytes as the value of the register `number`. If the message ends sooner,
 * the chip may have done anything to that register. */
static inline MuxWord mux_codec_take(const MuxMessage *message, const MuxCursor *cursor,
                                     uint32_t number, size_t length, bool little_endian)
{
    const size_t left = message->length - cursor->offset;
    MuxWord word = { left < length ? MUX_WORD_UNPLACED : MUX_WORD_VALUE, MIN(left, length), number,
                     number };
    for (size_t i = 0; i < word.length; i++)
        word.value |= (uint32_t)message->data[cursor->offset + i]
                      << 8 * (little_endian ? i : length - 1 - i);
    return word;
}

/* One byte that may reach any register. */
#define MUX_WORD_ANYWHERE ((MuxWord){ MUX_WORD_UNPLACED, 1, 0, UINT32_MAX })

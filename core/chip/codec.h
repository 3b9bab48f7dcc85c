/* A codec turns writes and reads of registers into bytes, and bytes back into those. There is one
 * for each framing. Pure. */
#pragma once

#include "chip/chip.h"
#include "i2c/txn.h"

/* The position of the decoder in a message. */
typedef struct {
    int page;      /* the selected page, or -1 if it is not known */
    int pointer;   /* the chip's register pointer, or -1 if it is not known */
    size_t offset; /* the offset of the next byte in the message */
    size_t count;  /* the number of values that came earlier in this message */
    /* If true, a message with several values is assumed to go to consecutive registers. This is
     * used only by the "register" framing. */
    bool assumes_bursts;
} MuxCursor;

typedef enum {
    MUX_WORD_NUMBER, /* `value` is a register number */
    MUX_WORD_VALUE,  /* `value` is for the register `number`, which may not be described */
    /* The register of this byte is not known. If it was written, it may have gone to any register
     * from `number` to `last`. */
    MUX_WORD_UNPLACED,
    MUX_WORD_NOTHING,
} MuxWordKind;

/* The bytes that the chip treats as one item: a register number or a value. */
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
    /* Appends a write of `count` consecutive registers, from `first` on. If `values` is NULL, it
     * appends only the bytes that must be written before these registers are read. */
    void (*encode)(const MuxChip *chip, const MuxRegister *first, size_t count,
                   const uint32_t *values, GByteArray *out);
    /* Returns the word at the cursor. It updates the cursor's pointer, but not its offset or
     * count. */
    MuxWord (*decode)(const MuxChip *chip, const MuxMessage *message, MuxCursor *cursor);
} MuxCodec;

struct MuxFraming {
    const MuxCodec *codec;
    size_t n_numbered; /* how many of the first registers have a number on the wire */
    /* the number of registers in a write of the whole chip. Read-only registers at the end are not
     * counted. */
    size_t n_written;
    uint8_t value_bits;
    bool little_endian;
    uint32_t number_mask, number_step, increment_flag, wrap, page_register;
    uint32_t max_burst; /* the most registers that we put in one message */
};

extern const MuxCodec mux_codec_block, mux_codec_register, mux_codec_burst, mux_codec_packed,
    mux_codec_prefix;

/* Appends the low `length` bytes of `value`. */
static inline void mux_codec_put_word(GByteArray *out, uint32_t value, size_t length,
                                      bool little_endian)
{
    for (size_t i = 0; i < length; i++) {
        const uint8_t byte = (uint8_t)(value >> 8 * (little_endian ? i : length - 1 - i));
        g_byte_array_append(out, &byte, 1);
    }
}

/* Reads the next `length` bytes of the message as the value of the register `number`. If the
 * message has too few bytes, the result is WORD_UNPLACED: the register's new value is unknown. */
static inline MuxWord mux_codec_take_word(const MuxMessage *message, const MuxCursor *cursor,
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

/* A byte whose target register is unknown, so it may have changed any register. */
#define MUX_WORD_ANYWHERE ((MuxWord){ MUX_WORD_UNPLACED, 1, 0, UINT32_MAX })

/* A codec converts writes and reads of registers to bytes, and back. Each framing has one codec.
 * Codecs do no I/O. */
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
    /* `value` is for the register `number`, which may be missing from the description */
    MUX_WORD_VALUE,
    /* It is not known which register this byte belongs to. If the byte was written, it may have
     * gone to any register from `number` to `last`. */
    MUX_WORD_UNPLACED,
    MUX_WORD_NOTHING,
} MuxWordKind;

/* A word: the bytes that the chip treats as one item, either a register number or a value. */
typedef struct {
    MuxWordKind kind;
    size_t length;
    uint32_t number, last, value;
} MuxWord;

typedef struct {
    const char *name;
    bool writes_all; /* true if every write sends all registers */
    /* Whether the next register can be sent in the same message as the register `index`. */
    bool (*joins)(const MuxChip *chip, size_t index);
    /* Appends the bytes that write `count` consecutive registers, starting at `first`. If `values`
     * is NULL, it appends the bytes that prepare a read of those registers. */
    void (*encode)(const MuxChip *chip, const MuxRegister *first, size_t count,
                   const uint32_t *values, GByteArray *out);
    /* Decodes the word at the cursor. It updates the cursor's register pointer; the caller advances
     * its offset and count. */
    MuxWord (*decode)(const MuxChip *chip, const MuxMessage *message, MuxCursor *cursor);
} MuxCodec;

struct MuxFraming {
    const MuxCodec *codec;
    /* the number of registers that have a register number; they come first in the chip's array */
    size_t n_numbered;
    /* the number of registers in a write of the whole chip. Read-only registers at the end are not
     * counted. */
    size_t n_written;
    uint8_t value_bits;
    bool little_endian;
    uint32_t number_mask, number_step, increment_flag, wrap, page_register;
    uint32_t max_burst; /* the maximum number of registers that muxbench sends in one message */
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

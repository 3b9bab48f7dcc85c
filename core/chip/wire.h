/* Converts register values to transactions and back, with the chip's codec. This file has the parts
 * that all codecs share: pages, commands, and status bytes that are read with no register number.
 * These functions do no I/O. */
#pragma once

#include "chip/codec.h"

/* Adds transactions to `batch`. Start it with `page` at -1, unless the batch has selected one. */
typedef struct {
    const MuxChip *chip;
    uint8_t address;
    GPtrArray *batch;
    int page;
    bool gate_next; /* the next transaction is sent only after all earlier ones have succeeded */
    uint32_t wait_next_us; /* the pause before the next transaction */
} MuxWriter;

/* Returns how many registers must be written together with `index`, and sets `first` to the first
 * of them. */
size_t mux_wire_get_registers_written_together(const MuxChip *chip, size_t index, size_t *first);
/* Whether `next` can be written straight after `index`, in one transaction. */
bool mux_wire_can_share_burst(const MuxChip *chip, size_t index, size_t next);

/* Adds one write of consecutive registers. */
void mux_wire_write(MuxWriter *writer, size_t first, size_t count, const uint32_t *values);
/* Adds reads of the readable registers that have their flag set. */
void mux_wire_read(MuxWriter *writer, const bool *flags);

/* Takes the next word of a message, and moves the cursor past it. For a value, `index` becomes the
 * index of its register, or -1. While the page is unknown, a value is a MUX_WORD_UNPLACED. */
MuxWord mux_wire_take_word(const MuxChip *chip, const MuxMessage *message, MuxCursor *cursor,
                           int *index);
/* Whether the word is a value for the register that selects the page. */
bool mux_wire_is_page_register_value(const MuxChip *chip, MuxWord word);

/* Converts register values to transactions and back, with the chip's codec. This file has the parts
 * that all codecs share: pages, commands, and status bytes that are read with no register number.
 * These functions do no I/O. */
#pragma once

#include "chip/codec.h"

/* A writer adds transactions to `batch`. Initialise `page` to -1, unless the batch has already
 * selected a page. */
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
/* Whether the register `next` can follow the register `index` in the same burst. */
bool mux_wire_can_share_burst(const MuxChip *chip, size_t index, size_t next);

/* Adds one write of consecutive registers. */
void mux_wire_write(MuxWriter *writer, size_t first, size_t count, const uint32_t *values);
/* Adds reads of the registers that are true in `flags`, as far as they are readable. */
void mux_wire_read(MuxWriter *writer, const bool *flags);

/* Decodes the next word of a message, and moves the cursor past it. If the word is a value, it sets
 * `index` to its register's index, or to -1 for an unknown register. If the selected page is
 * unknown, a value is returned as MUX_WORD_UNPLACED. */
MuxWord mux_wire_decode_next_word(const MuxChip *chip, const MuxMessage *message, MuxCursor *cursor,
                                  int *index);
/* Whether the word is a value for the register that selects the page. */
bool mux_wire_is_page_register_value(const MuxChip *chip, MuxWord word);

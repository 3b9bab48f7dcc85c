/* Encodes a write of one value to one register number, in the chip's framing. The description need
 * not have the register. Pure. */
#pragma once

#include "chip/chip.h"

typedef struct {
    /* 0 if the chip has no pages. The page is not selected: it only decides the register's
     * width. */
    uint32_t page;
    uint32_t number, value;
} MuxSingleWrite;

/* Appends the bytes of the write to `out`. Fails if the chip takes no register numbers, or if the
 * number or the value is too wide. */
bool mux_single_write_encode(const MuxChip *chip, MuxSingleWrite write, GByteArray *out,
                             GError **error);
/* Whether a write to the register `number` selects a page. */
bool mux_chip_is_page_register(const MuxChip *chip, uint32_t number);
/* Returns the write that selects `page`, in a chip that has pages. */
MuxSingleWrite mux_single_write_for_page(const MuxChip *chip, uint32_t page);

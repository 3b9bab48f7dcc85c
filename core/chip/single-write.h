/* Encodes a write of one value to one register number, with the chip's framing. It also works for a
 * register that is not in the description. */
#pragma once

#include "chip/chip.h"

typedef struct {
    /* The register's page, or 0 if the chip has no pages. It is used only to find the register's
     * width; the write does not select the page. */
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

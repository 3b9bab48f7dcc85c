/* The eight bits of a register or a status byte, grouped and named by field. The arrow keys move
 * among them.
 *
 * Signals:
 *   "bit-activated" (int bit)
 *   "bit-hinted" (int bit)      -1 once the pointer has left
 */
#pragma once

#include "chip/chip.h"

#include <adwaita.h>

#define MUX_TYPE_BITS (mux_bits_get_type())
G_DECLARE_FINAL_TYPE(MuxBits, mux_bits, MUX, BITS, GtkWidget)

typedef struct {
    uint8_t byte;
    bool known;
    uint8_t filled;   /* pending, or chosen */
    uint8_t outlined; /* about to change, or just changed */
} MuxBitsLook;

GtkWidget *mux_bits_new(const MuxChip *chip, size_t index, bool status);
void mux_bits_set(MuxBits *bits, MuxBitsLook look);

/* A widget that shows the bits of one register, grouped by field. The arrow keys move between the
 * bits.
 *
 * Signals:
 *   "bit-activated" (int bit)   the user has clicked this bit
 *   "bit-pointed" (int bit)     the pointer or the focus is on this bit; -1 when it has left */
#pragma once

#include "chip/chip.h"

#include <gtk/gtk.h>

#define MUX_TYPE_BITS (mux_bits_get_type())
G_DECLARE_FINAL_TYPE(MuxBits, mux_bits, MUX, BITS, GtkWidget)

/* How to draw a register's bits. Each member except `value` is a mask of bits. */
typedef struct {
    uint32_t value, known;
    /* the bits to draw with a filled background: pending changes, or bits that the user has
     * picked */
    uint32_t filled;
    uint32_t outlined; /* the bits that are about to change, or have just changed */
} MuxBitsAppearance;

GtkWidget *mux_bits_new(const MuxChip *chip);
/* Shows the register at `index`. */
void mux_bits_show(MuxBits *bits, size_t index, MuxBitsAppearance appearance);
/* Returns the field that has this bit of the register `index`, or NULL. */
const MuxField *mux_bits_find_field(const MuxChip *chip, size_t index, int bit);

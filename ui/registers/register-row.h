/* One row of the register table, which is used again for another register as the table scrolls. */
#pragma once

#include "model/device-model.h"

#include <gtk/gtk.h>

#define MUX_TYPE_REGISTER_ROW (mux_register_row_get_type())
G_DECLARE_FINAL_TYPE(MuxRegisterRow, mux_register_row, MUX, REGISTER_ROW, GtkBox)

enum {
    MUX_COLUMN_NUMBER,
    MUX_COLUMN_NAME,
    MUX_COLUMN_HEX,
    MUX_COLUMN_BITS,
    MUX_COLUMN_FIELDS,
    MUX_COLUMN_SOURCE,
    MUX_COLUMN_REFERENCE,
    MUX_COLUMN_READ,
    MUX_N_COLUMNS
};

/* The values with which the registers are compared: the power-on values, with or without a preset
 * applied. */
typedef struct {
    MuxState *state;
    MuxPatch *preset; /* NULL for power-on */
} MuxReference;

/* Its children are the columns, in order. */
GtkWidget *mux_register_row_new(MuxDeviceModel *model);
void mux_register_row_show(MuxRegisterRow *row, size_t index, const MuxReference *reference);

/* The bits of a register that are known to differ from the reference. */
uint32_t mux_get_bits_that_differ_from_reference(const MuxReference *reference,
                                                 const MuxState *state, size_t index);

/* One row of the register table. When the table scrolls, the row is reused for another register. */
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

/* The reference with which the registers are compared: the power-on values, or the values that a
 * preset would give. */
typedef struct {
    MuxState *state;
    MuxPatch *preset; /* the preset's settings; NULL to compare with the power-on values */
} MuxReference;

/* Creates a row. Its child widgets are the table's columns, in order. */
GtkWidget *mux_register_row_new(MuxDeviceModel *model);
void mux_register_row_show(MuxRegisterRow *row, size_t index, const MuxReference *reference);

/* Returns a mask of the register's bits that are known to differ from the reference. */
uint32_t mux_get_bits_that_differ_from_reference(const MuxReference *reference,
                                                 const MuxState *state, size_t index);

/* A table of a chip's registers. It has widgets only for the rows in view, so it is quick even with
 * thousands of registers. Put it in a GtkScrolledWindow. */
#pragma once

#include "common/scrollable.h"
#include "model/device-model.h"

#define MUX_TYPE_REGISTER_TABLE (mux_register_table_get_type())
G_DECLARE_FINAL_TYPE(MuxRegisterTable, mux_register_table, MUX, REGISTER_TABLE, MuxScrollable)

GtkWidget *mux_register_table_new(MuxDeviceModel *model);
/* Shows only the registers that have each word of `words` in their number, name or fields. */
void mux_register_table_search(MuxRegisterTable *table, const char *words);
/* Compares the registers with the values that `preset` would give them. With NULL, it compares them
 * with the power-on values. The table copies the patch. */
void mux_register_table_set_reference_preset(MuxRegisterTable *table, const MuxPatch *preset);
void mux_register_table_set_only_differences(MuxRegisterTable *table, bool only);

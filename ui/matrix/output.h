/* The widget at the end of a matrix row. It has the output's switch, and says why the output is
 * off, or which signal really reaches it. Its accessible name is a summary of the row: "TV video:
 * Encoder (read back); composite output is off". */
#pragma once

#include "model/device-model.h"

#include <gtk/gtk.h>

#define MUX_TYPE_OUTPUT (mux_output_get_type())
G_DECLARE_FINAL_TYPE(MuxOutput, mux_output, MUX, OUTPUT, GtkWidget)

GtkWidget *mux_output_new(MuxDeviceModel *model, const MuxField *route);
void mux_output_update(MuxOutput *output);
/* Whether something keeps this selected input from the output, or may do so. */
bool mux_output_may_block_input(MuxOutput *output, const MuxInput *input);
/* Whether the route selects no signal, here or in a switch that feeds it. */
bool mux_output_is_muted(MuxOutput *output);
/* NULL while the row has none. */
GtkWidget *mux_output_get_switch(MuxOutput *output);

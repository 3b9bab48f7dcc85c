/* The widget at the right end of a matrix row. It has the output's on/off switch. It also says why
 * the output is off, or which signal really reaches it. For screen readers, its name sums up the
 * row, as in "TV video: Encoder (read back); composite output is off". */
#pragma once

#include "model/device-model.h"

#include <gtk/gtk.h>

#define MUX_TYPE_OUTPUT (mux_output_get_type())
G_DECLARE_FINAL_TYPE(MuxOutput, mux_output, MUX, OUTPUT, GtkWidget)

GtkWidget *mux_output_new(MuxDeviceModel *model, const MuxField *route);
void mux_output_update(MuxOutput *output);
/* Whether the selected `input` is blocked, or may be blocked, on its way to the output. */
bool mux_output_may_block_input(MuxOutput *output, const MuxInput *input);
/* Whether the output carries no signal because this route, or a route that feeds it, selects
 * none. */
bool mux_output_is_muted(MuxOutput *output);
/* Returns the row's on/off switch, or NULL if it has none. */
GtkWidget *mux_output_get_switch(MuxOutput *output);

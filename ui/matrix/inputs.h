/* The column headings of one block. They are horizontal if they fit, and otherwise read upwards. */
#pragma once

#include <gtk/gtk.h>
#include <stdbool.h>

#define MUX_TYPE_INPUTS (mux_inputs_get_type())
G_DECLARE_FINAL_TYPE(MuxInputs, mux_inputs, MUX, INPUTS, GtkWidget)

MuxInputs *mux_inputs_new(void);
/* Adds a column, before the widget is first shown. `source` is what feeds the input on the board,
 * and `group` is the heading over a run of columns; both may be NULL. */
void mux_inputs_add(MuxInputs *inputs, const char *label, const char *source, const char *group);
size_t mux_inputs_count(MuxInputs *inputs);
/* Returns the column width at which every heading is horizontal. */
int mux_inputs_get_width_for_horizontal_headings(MuxInputs *inputs);
/* Lays the headings out for columns of this width, with or without the names of their groups above
 * them. Returns the height that they need. */
int mux_inputs_lay_out_headings_and_get_height(MuxInputs *inputs, int column_width,
                                               bool with_groups);
/* Highlights one column's heading; -1 for none. */
void mux_inputs_highlight(MuxInputs *inputs, int column);

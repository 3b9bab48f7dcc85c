/* The column headings of one block of a matrix. They are horizontal if they fit, and otherwise
 * vertical. */
#pragma once

#include <gtk/gtk.h>
#include <stdbool.h>

#define MUX_TYPE_INPUTS (mux_inputs_get_type())
G_DECLARE_FINAL_TYPE(MuxInputs, mux_inputs, MUX, INPUTS, GtkWidget)

MuxInputs *mux_inputs_new(void);
/* Adds a column; call it before the widget is first shown. `source` names what feeds this input on
 * the board. `group` is a heading that neighbouring columns share. Both may be NULL. */
void mux_inputs_add(MuxInputs *inputs, const char *label, const char *source, const char *group);
size_t mux_inputs_count(MuxInputs *inputs);
/* Returns the smallest column width at which every heading fits horizontally. */
int mux_inputs_get_width_for_horizontal_headings(MuxInputs *inputs);
/* Lays out the headings for columns of `column_width`. With `with_groups`, the names of the groups
 * are shown above them. Returns the height that they need. */
int mux_inputs_lay_out_headings_and_get_height(MuxInputs *inputs, int column_width,
                                               bool with_groups);
/* Highlights the heading of `column`. Pass -1 to highlight none. */
void mux_inputs_highlight(MuxInputs *inputs, int column);

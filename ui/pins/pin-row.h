/* One pin: its name, its place, what is known of its level, and for an output a button for each
 * value. The buttons activate "win.set-pin", and show only what the bench has reported. */
#pragma once

#include "bench/boards.h"

#include <gtk/gtk.h>

#define MUX_TYPE_PIN_ROW (mux_pin_row_get_type())
G_DECLARE_FINAL_TYPE(MuxPinRow, mux_pin_row, MUX, PIN_ROW, GtkBox)

/* Returns the row for the pin at `index` in the view's `pins`. It keeps nothing of `view`. */
GtkWidget *mux_pin_row_new(const MuxBoardView *view, size_t index);
void mux_pin_row_show(MuxPinRow *row, const MuxPinState *state);

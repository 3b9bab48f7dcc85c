/* The row for one pin. It shows the pin's name, its place and its known level. An output also has a
 * button for each value. The buttons activate the GTK action "win.set-pin", and change only when
 * the bench reports the new value. */
#pragma once

#include "bench/boards.h"

#include <gtk/gtk.h>

#define MUX_TYPE_PIN_ROW (mux_pin_row_get_type())
G_DECLARE_FINAL_TYPE(MuxPinRow, mux_pin_row, MUX, PIN_ROW, GtkBox)

/* Returns a row for the pin number `index` of `view`. The row keeps no pointer to `view`. */
GtkWidget *mux_pin_row_new(const MuxBoardView *view, size_t index);
void mux_pin_row_show(MuxPinRow *row, const MuxPinState *state);

/* One of a field's values, chosen with whatever control suits them: a switch, linked buttons, a
 * list or a slider. It goes on showing what it was told until it is told otherwise.
 *
 * Signals:
 *   "chosen" (const MuxValue *value)
 *   "hinted" (const MuxValue *value)   what a click would choose; NULL once the pointer has left
 */
#pragma once

#include "chip/chip.h"

#include <adwaita.h>

#define MUX_TYPE_CHOICE (mux_choice_get_type())
G_DECLARE_FINAL_TYPE(MuxChoice, mux_choice, MUX, CHOICE, GtkBox)

/* Linked buttons are used only if their labels come to `max_chars` or less. */
GtkWidget *mux_choice_new(const MuxField *field, const char *name, size_t max_chars);
/* NULL shows it as unknown. */
void mux_choice_set(MuxChoice *choice, const MuxValue *value);

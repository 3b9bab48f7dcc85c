/* A control for choosing one of a field's values. Depending on the values, it is a switch, linked
 * buttons, a menu, or a slider with a text entry. A click does not change the shown value; only the
 * owner of the control changes it.
 *
 * Signals:
 *   "chosen" (const MuxValue *value, gboolean dragged)
 *   "refused" (const GError *error)   the typed text is not a value of the field
 *   "rounded" (const char *note)      the typed number is rounded to the nearest value
 *   "pointed"                         the result of mux_choice_get_hovered_value has changed
 */
#pragma once

#include "chip/chip.h"

#include <gtk/gtk.h>

#define MUX_TYPE_CHOICE (mux_choice_get_type())
G_DECLARE_FINAL_TYPE(MuxChoice, mux_choice, MUX, CHOICE, GtkBox)

/* Creates a control for `field`. It uses linked buttons or a slider only if they fit into about
 * `max_chars` characters. */
GtkWidget *mux_choice_new(const MuxField *field, const char *name, size_t max_chars);
/* Sets the value that the control shows. For NULL, it shows "unknown". */
void mux_choice_set(MuxChoice *choice, const MuxValue *value);
/* Returns the value that is under the pointer or has the keyboard's focus, or NULL. */
const MuxValue *mux_choice_get_hovered_value(MuxChoice *choice);

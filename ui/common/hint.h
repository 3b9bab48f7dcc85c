/* The hint: a few lines of text that explain the item under the pointer or the focus, and what a
 * click would send. It replaces tooltips, which would cover the crosspoints. */
#pragma once

#include "model/device-model.h"

#include <gtk/gtk.h>

#define MUX_TYPE_HINT_LINES (mux_hint_lines_get_type())
G_DECLARE_FINAL_TYPE(MuxHintLines, mux_hint_lines, MUX, HINT_LINES, GtkWidget)

/* Creates the hint lines for `model`. They show `advice` while the user points at nothing. `advice`
 * must be a static string. */
GtkWidget *mux_hint_lines_new(MuxDeviceModel *model, const char *advice);
/* Creates `n_lines` hint lines with no model; fill them with mux_hint_lines_show. `advice` must be
 * a static string. */
MuxHintLines *mux_hint_lines_new_blank(int n_lines, const char *advice);
/* Shows the lines of `markup`, and `help` as the last line. An empty `markup` shows the advice. */
void mux_hint_lines_show(MuxHintLines *lines, const char *markup, const char *help);

/* Returns the help text for a field's hint. It has, in this order: the text `first` (which may be
 * NULL), any doubt about the field, the field's own help, and its pins. Free it. */
char *mux_hint_format_field_help(const MuxField *field, const char *first);
/* Returns `label`, with a star appended if `certainty` says that the item is a guess. Free it. */
char *mux_hint_add_star_if_uncertain(const char *label, MuxCertainty certainty);
/* Shows the hint for `field` whenever the user points at `widget`. */
void mux_hint_attach(GtkWidget *widget, MuxDeviceModel *model, const MuxField *field);

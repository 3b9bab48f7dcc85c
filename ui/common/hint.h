/* A few lines that explain what the pointer or the focus is on, and what a click would send. They
 * take the place of tooltips, which would cover the crosspoints. */
#pragma once

#include "model/device-model.h"

#include <gtk/gtk.h>

#define MUX_TYPE_HINT_LINES (mux_hint_lines_get_type())
G_DECLARE_FINAL_TYPE(MuxHintLines, mux_hint_lines, MUX, HINT_LINES, GtkWidget)

/* `advice` is shown while there is no hint; it must be static. */
GtkWidget *mux_hint_lines_new(MuxDeviceModel *model, const char *advice);
/* Returns `n_lines` lines that follow no model. `advice` must be static. */
MuxHintLines *mux_hint_lines_new_blank(int n_lines, const char *advice);
/* Shows the lines of `markup`, and `help` as the last line. An empty `markup` shows the advice. */
void mux_hint_lines_show(MuxHintLines *lines, const char *markup, const char *help);

/* Returns the help text for a field's hint. It has `first` (which may be NULL), then what is
 * uncertain about the field, then the field's help and its pins. Free it. */
char *mux_hint_format_field_help(const MuxField *field, const char *first);
/* Returns `label`, with a star if the datasheet leaves it uncertain. Free it. */
char *mux_hint_add_star_if_uncertain(const char *label, MuxCertainty certainty);
/* Makes the field the hint while `widget` is pointed at. */
void mux_hint_attach(GtkWidget *widget, MuxDeviceModel *model, const MuxField *field);

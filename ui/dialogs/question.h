/* A question before something that cannot be taken back. Enter and Escape both cancel. */
#pragma once

#include <adwaita.h>

/* Presents and returns the dialog, which destroys itself. Its signal "response::agree" tells that
 * the user pressed the button `verb`. */
AdwMessageDialog *mux_question_show(GtkWindow *parent, const char *heading, const char *body,
                                    const char *verb);

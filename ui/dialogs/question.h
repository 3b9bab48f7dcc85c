/* A dialog that asks for confirmation before an action that cannot be undone. Both Enter and Escape
 * cancel it. */
#pragma once

#include <adwaita.h>

/* Shows the question, and returns the dialog, which destroys itself when it is answered. The dialog
 * emits "response::agree" if the user presses the button labelled `verb`. */
AdwMessageDialog *mux_question_show(GtkWindow *parent, const char *heading, const char *body,
                                    const char *verb);

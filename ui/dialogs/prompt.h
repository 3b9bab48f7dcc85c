/* A small dialog that asks for one line of text. If the text is wrong, the dialog stays open and
 * shows the error. */
#pragma once

#include "base/error.h"

#include <adwaita.h>

/* Called with the typed text. If it returns false with an error, the dialog stays open. */
typedef bool (*MuxPromptFunc)(const char *text, void *data, GError **error);

/* Shows the prompt. `data` must live as long as the window of `parent`. */
void mux_prompt(GtkWidget *parent, const char *title, const char *label, const char *text,
                const char *verb, MuxPromptFunc func, void *data);

/* A small dialog that asks for one line of text, and stays open to show what is wrong with it. */
#pragma once

#include "base/error.h"

#include <adwaita.h>

/* If this returns false with an error, the dialog stays open. */
typedef bool (*MuxPromptFunc)(const char *text, void *data, GError **error);

/* `data` must last as long as `parent`'s window. */
void mux_prompt(GtkWidget *parent, const char *title, const char *label, const char *text,
                const char *verb, MuxPromptFunc func, void *data);

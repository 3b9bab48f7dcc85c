/* The remedies in the core's error messages are written for muxctl and Python. The window rewrites
 * them just before it shows a message. */
#pragma once

#include <glib.h>

/* Returns a copy of `message` in which each muxctl command and flag is replaced by the way to do
 * the same in the window. Free the result. */
char *mux_remedies_reword_for_window(const char *message);

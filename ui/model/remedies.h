/* The core words its remedies for muxctl and Python, and a holder sends them in those words too.
 * The window replaces them just before it shows a message. Pure. */
#pragma once

#include <glib.h>

/* Returns `message` with what to do in the window, in place of each muxctl command and flag. Free
 * the result. */
char *mux_remedies_replace(const char *message);

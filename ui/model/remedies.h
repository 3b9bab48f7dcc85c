/* The core writes its remedies for muxctl and Python, and a holder sends the same texts. The window
 * replaces them just before it shows a message. Pure. */
#pragma once

#include <glib.h>

/* Returns `message` with what to do in the window, in place of each muxctl command and flag. Free
 * the result. */
char *mux_remedies_reword_for_window(const char *message);

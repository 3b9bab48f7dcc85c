/* Rewords a message from the core for the window, just before it is shown. */
#pragma once

#include "board/device.h"

/* Returns a copy of `message` for the window. Its remedies are rewritten (see remedies.h), and the
 * ids of fields and values are replaced by labels from `devices` (a list of MuxDevice). A message
 * about a line of a file keeps its ids, because the user must find them in the file. Free the
 * result. */
char *mux_reword_message_for_window(const char *message, const GPtrArray *devices);

/* Does the same as mux_reword_message_for_window, for a message that is known to be about `device`.
 * Free the result. */
char *mux_reword_device_message_for_window(const char *message, MuxDevice *device);

/* Appends a setting in the window's words, as in "TV video: Encoder". `labels` has the user's own
 * names, and may be NULL. */
void mux_wording_append_setting(GString *out, MuxSetting setting, GHashTable *labels);

/* Puts a message about devices in the window's words, just before it is shown. Pure. */
#pragma once

#include "board/device.h"

/* Returns `message` with the window's remedies (see remedies.h), and with labels in place of the
 * ids of fields and values. The ids are looked up in `devices` (of MuxDevice). A message about a
 * line of a file keeps its ids, because the file has them. Free the result. */
char *mux_reword_message_for_window(const char *message, const GPtrArray *devices);

/* Returns `message` as mux_reword_message_for_window does, when it is known to be about `device`.
 * Free the result. */
char *mux_reword_device_message_for_window(const char *message, MuxDevice *device);

/* Appends a setting in the window's words, as in "TV video: Encoder". `labels` has the user's own
 * names, and may be NULL. */
void mux_wording_append_setting(GString *out, MuxSetting setting, GHashTable *labels);

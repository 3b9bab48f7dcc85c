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

/* Appends a setting as "TV video: Encoder", with the user's names from `labels`, or NULL. */
void mux_wording_append_setting(GString *out, MuxSetting setting, GHashTable *labels);

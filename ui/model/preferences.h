/* window.ini: what the window restores at its next start. Several windows may share the file, so
 * each saves only the keys that it changed. */
#pragma once

#include "model/messages.h"

#define MUX_TYPE_PREFERENCES (mux_preferences_get_type())
G_DECLARE_FINAL_TYPE(MuxPreferences, mux_preferences, MUX, PREFERENCES, GObject)

/* Reads the file. A damaged one is kept under another name, and reported. Unref the result. */
MuxPreferences *mux_preferences_new(MuxMessages *messages);
/* For reading only. It is valid until the next save. */
GKeyFile *mux_preferences_get_file(MuxPreferences *self);
void mux_preferences_set(MuxPreferences *self, const char *group, const char *key,
                         const char *value);
void mux_preferences_remove_group(MuxPreferences *self, const char *group);
/* Binds a boolean or numeric property to a key. The property is set from the key now, if the key is
 * valid. The key is updated whenever the property changes. */
void mux_preferences_bind(MuxPreferences *self, const char *group, const char *key, void *object,
                          const char *property);
/* A file of a newer format is left alone. */
void mux_preferences_save(MuxPreferences *self);

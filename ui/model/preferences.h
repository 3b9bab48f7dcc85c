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
/* Sets a boolean or numeric property from the key, if that is valid, and the key from the property
 * whenever it changes. */
void mux_preferences_bind(MuxPreferences *self, const char *group, const char *key, void *object,
                          const char *property);
/* A file of a newer format is left alone. */
void mux_preferences_save(MuxPreferences *self);

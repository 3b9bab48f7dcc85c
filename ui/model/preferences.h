/* The window's preferences, in the file window.ini. Several windows may share that file, so each
 * saves only the keys that it has changed. */
#pragma once

#include "model/messages.h"

#define MUX_TYPE_PREFERENCES (mux_preferences_get_type())
G_DECLARE_FINAL_TYPE(MuxPreferences, mux_preferences, MUX, PREFERENCES, GObject)

/* Loads the preferences. A damaged file is renamed, and the user is told. Unref the result. */
MuxPreferences *mux_preferences_new(MuxMessages *messages);
/* Returns the key file, which the caller must not change. It is valid until the next save. */
GKeyFile *mux_preferences_get_file(MuxPreferences *self);
void mux_preferences_set(MuxPreferences *self, const char *group, const char *key,
                         const char *value);
void mux_preferences_remove_group(MuxPreferences *self, const char *group);
/* Binds a boolean or numeric property to a key. The property is set from the key now, if the key is
 * valid. The key is updated whenever the property changes. */
void mux_preferences_bind(MuxPreferences *self, const char *group, const char *key, void *object,
                          const char *property);
/* Saves the changed keys. If the file has a newer format, it is not changed. */
void mux_preferences_save(MuxPreferences *self);

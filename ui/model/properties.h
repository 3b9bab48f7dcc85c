/* GObject properties that are plain members of the instance, declared in a table. */
#pragma once

#include <glib-object.h>
#include <stdbool.h>

typedef struct {
    const char *name;
    /* G_TYPE_BOOLEAN for a bool, G_TYPE_UINT for an unsigned or an enum, G_TYPE_DOUBLE,
     * G_TYPE_STRING (owned), G_TYPE_POINTER or G_TYPE_OBJECT (neither owned). */
    GType type;
    size_t offset;
    bool writable; /* only a boolean, an unsigned or a double may be writable */
} MuxProperty;

/* Installs them, with the class's get_property and set_property. The table ends with a NULL name.
 */
void mux_properties_install(GObjectClass *class, const MuxProperty *properties);
/* Adds a signal with no return value, and one argument unless that is G_TYPE_NONE. */
void mux_signal_add(GObjectClass *class, const char *name, GType argument);
/* Calls `func(self, ARGUMENTS)` on each `signal` of `source`, for as long as `self` lives. */
void mux_signal_connect(void *self, void *source, const char *signal, GCallback func);

/* Each function stores `value` in `member`. If the value has changed, it notifies the GObject
 * property `name`. */
void mux_property_set_bool(void *object, const char *name, bool *member, bool value);
void mux_property_set_string(void *object, const char *name, char **member, const char *value);

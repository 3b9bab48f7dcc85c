/* Declares GObject properties in a table. Each property is a plain member of the instance
 * struct. */
#pragma once

#include <glib-object.h>
#include <stdbool.h>

typedef struct {
    const char *name;
    /* The member's type: G_TYPE_BOOLEAN for a bool, G_TYPE_UINT for an unsigned or an enum,
     * G_TYPE_DOUBLE, G_TYPE_STRING, G_TYPE_POINTER or G_TYPE_OBJECT. The instance owns a string,
     * but not a pointer or an object. */
    GType type;
    size_t offset;
    bool writable; /* only a boolean, an unsigned or a double may be writable */
} MuxProperty;

/* Installs the properties on the class, and sets its get_property and set_property. The table ends
 * with a NULL name. */
void mux_properties_install(GObjectClass *class, const MuxProperty *properties);
/* Adds a signal with no return value. It has one argument of the type `argument`, or none for
 * G_TYPE_NONE. */
void mux_signal_add(GObjectClass *class, const char *name, GType argument);
/* Connects `signal` of `source` to `func`, which gets `self` as its first argument. The connection
 * ends when `self` is destroyed. */
void mux_signal_connect(void *self, void *source, const char *signal, GCallback func);

/* Each function stores `value` in `member`. If the value has changed, it notifies the GObject
 * property `name`. */
void mux_property_set_bool(void *object, const char *name, bool *member, bool value);
void mux_property_set_string(void *object, const char *name, char **member, const char *value);

#include "model/properties.h"

#include <string.h>

/* Gets any property of the table. A property's id is the offset of its member in the instance
 * struct. */
static void get_property(GObject *object, guint id, GValue *value, GParamSpec *spec)
{
    const void *member = G_STRUCT_MEMBER_P(object, id);
    switch (spec->value_type) {
    case G_TYPE_BOOLEAN:
        g_value_set_boolean(value, *(const bool *)member);
        break;
    case G_TYPE_UINT:
        g_value_set_uint(value, *(const unsigned *)member);
        break;
    case G_TYPE_DOUBLE:
        g_value_set_double(value, *(const double *)member);
        break;
    case G_TYPE_STRING:
        g_value_set_string(value, *(char *const *)member);
        break;
    case G_TYPE_POINTER:
        g_value_set_pointer(value, *(void *const *)member);
        break;
    default:
        g_value_set_object(value, *(void *const *)member);
    }
}

static void set_property(GObject *object, guint id, const GValue *value, GParamSpec *spec)
{
    g_auto(GValue) old = G_VALUE_INIT;
    get_property(object, id, g_value_init(&old, spec->value_type), spec);
    if (g_param_values_cmp(spec, &old, value) == 0)
        return;
    void *member = G_STRUCT_MEMBER_P(object, id);
    if (spec->value_type == G_TYPE_BOOLEAN)
        *(bool *)member = g_value_get_boolean(value);
    else if (spec->value_type == G_TYPE_UINT)
        *(unsigned *)member = g_value_get_uint(value);
    else
        *(double *)member = g_value_get_double(value);
    g_object_notify_by_pspec(object, spec);
}

static GParamSpec *new_spec(const MuxProperty *property)
{
    const char *name = property->name;
    const GParamFlags flags = (property->writable ? G_PARAM_READWRITE : G_PARAM_READABLE) |
                              G_PARAM_EXPLICIT_NOTIFY | G_PARAM_STATIC_STRINGS;
    switch (property->type) {
    case G_TYPE_BOOLEAN:
        return g_param_spec_boolean(name, NULL, NULL, FALSE, flags);
    case G_TYPE_UINT:
        return g_param_spec_uint(name, NULL, NULL, 0, G_MAXUINT, 0, flags);
    case G_TYPE_DOUBLE:
        return g_param_spec_double(name, NULL, NULL, 0, G_MAXDOUBLE, 0, flags);
    case G_TYPE_STRING:
        return g_param_spec_string(name, NULL, NULL, NULL, flags);
    case G_TYPE_POINTER:
        return g_param_spec_pointer(name, NULL, NULL, flags);
    default:
        return g_param_spec_object(name, NULL, NULL, G_TYPE_OBJECT, flags);
    }
}

void mux_properties_install(GObjectClass *class, const MuxProperty *properties)
{
    g_return_if_fail(G_IS_OBJECT_CLASS(class) && properties);
    class->get_property = get_property;
    class->set_property = set_property;
    for (const MuxProperty *property = properties; property->name; property++)
        g_object_class_install_property(class, (guint)property->offset, new_spec(property));
}

void mux_signal_add(GObjectClass *class, const char *name, GType argument)
{
    g_return_if_fail(G_IS_OBJECT_CLASS(class) && name);
    g_signal_new(name, G_OBJECT_CLASS_TYPE(class), G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL,
                 G_TYPE_NONE, argument != G_TYPE_NONE, argument);
}

void mux_signal_connect(void *self, void *source, const char *signal, GCallback func)
{
    g_signal_connect_object(source, signal, func, self, G_CONNECT_SWAPPED);
}

void mux_property_set_bool(void *object, const char *name, bool *member, bool value)
{
    g_return_if_fail(G_IS_OBJECT(object) && member);
    if (*member == value)
        return;
    *member = value;
    g_object_notify(object, name);
}

void mux_property_set_string(void *object, const char *name, char **member, const char *value)
{
    g_return_if_fail(G_IS_OBJECT(object) && member);
    if (g_strcmp0(*member, value) == 0)
        return;
    g_autofree char *old = *member;
    *member = g_strdup(value);
    g_object_notify(object, name);
}

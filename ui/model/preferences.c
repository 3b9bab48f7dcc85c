#include "model/preferences.h"

#include "base/files.h"

#include <stdio.h>

#define FORMAT 1

struct _MuxPreferences {
    GObject parent;
    MuxMessages *messages;
    char *path;
    GKeyFile *file, *changed;
    GPtrArray *removed; /* the names of the key file's groups that were removed */
};

G_DEFINE_FINAL_TYPE(MuxPreferences, mux_preferences, G_TYPE_OBJECT)

typedef struct {
    MuxPreferences *self;
    const char *group, *key;
} Binding;

/* Loads the preferences file. Returns false if saving must not overwrite that file, for example
 * because it has a newer format. */
static bool load_preferences(MuxPreferences *self)
{
    g_autoptr(GError) error = NULL;
    if (g_key_file_load_from_file(self->file, self->path, G_KEY_FILE_KEEP_COMMENTS, &error))
        return g_key_file_get_integer(self->file, "muxbench", "format", NULL) <= FORMAT;
    if (error->domain != G_KEY_FILE_ERROR)
        return true;
    g_autofree char *aside = g_strconcat(self->path, ".damaged", NULL);
    const bool moved = rename(self->path, aside) == 0;
    mux_messages_warn(self->messages, MUX_REMEDY_NONE,
                      "The window's settings could not be read: %s\nThe file is kept as %s.",
                      error->message, moved ? aside : self->path);
    return moved;
}

static void copy_keys(GKeyFile *from, GKeyFile *to)
{
    g_auto(GStrv) groups = g_key_file_get_groups(from, NULL);
    for (char **group = groups; *group; group++) {
        g_auto(GStrv) keys = g_key_file_get_keys(from, *group, NULL, NULL);
        for (char **key = keys; *key; key++) {
            g_autofree char *value = g_key_file_get_value(from, *group, *key, NULL);
            g_key_file_set_value(to, *group, *key, value);
        }
    }
}

void mux_preferences_save(MuxPreferences *self)
{
    g_return_if_fail(MUX_IS_PREFERENCES(self));
    if (!load_preferences(self))
        return;
    g_key_file_set_integer(self->file, "muxbench", "format", FORMAT);
    for (guint i = 0; i < self->removed->len; i++)
        g_key_file_remove_group(self->file, self->removed->pdata[i], NULL);
    copy_keys(self->changed, self->file);
    g_autofree char *text = g_key_file_to_data(self->file, NULL, NULL);
    g_autoptr(GError) error = NULL;
    if (!mux_file_save(self->path, text, MUX_SAVE_QUICK, &error))
        mux_messages_notify(self->messages, "The window's settings were not saved: %s",
                            error->message);
}

GKeyFile *mux_preferences_get_file(MuxPreferences *self)
{
    g_return_val_if_fail(MUX_IS_PREFERENCES(self), NULL);
    return self->file;
}

void mux_preferences_set(MuxPreferences *self, const char *group, const char *key,
                         const char *value)
{
    g_return_if_fail(MUX_IS_PREFERENCES(self) && group && key && value);
    g_key_file_set_string(self->file, group, key, value);
    g_key_file_set_string(self->changed, group, key, value);
}

void mux_preferences_remove_group(MuxPreferences *self, const char *group)
{
    g_return_if_fail(MUX_IS_PREFERENCES(self) && group);
    g_key_file_remove_group(self->file, group, NULL);
    g_ptr_array_add(self->removed, g_strdup(group));
}

static void on_property_changed(GObject *object, GParamSpec *spec, const Binding *binding)
{
    g_auto(GValue) value = G_VALUE_INIT;
    const bool is_boolean = spec->value_type == G_TYPE_BOOLEAN;
    g_object_get_property(object, spec->name,
                          g_value_init(&value, is_boolean ? G_TYPE_BOOLEAN : G_TYPE_DOUBLE));
    char number[G_ASCII_DTOSTR_BUF_SIZE];
    const char *truth = is_boolean && g_value_get_boolean(&value) ? "true" : "false";
    mux_preferences_set(
        binding->self, binding->group, binding->key,
        is_boolean ? truth
                   : g_ascii_formatd(number, sizeof number, "%.9g", g_value_get_double(&value)));
}

static void free_binding(void *data, GClosure *closure)
{
    g_autofree Binding *binding = data;
    g_object_unref(binding->self);
}

void mux_preferences_bind(MuxPreferences *self, const char *group, const char *key, void *object,
                          const char *property)
{
    g_return_if_fail(MUX_IS_PREFERENCES(self) && group && key && G_IS_OBJECT(object));
    const GParamSpec *spec = g_object_class_find_property(G_OBJECT_GET_CLASS(object), property);
    g_auto(GValue) value = G_VALUE_INIT;
    g_autoptr(GError) error = NULL;
    bool in_range = true;
    if (spec->value_type == G_TYPE_BOOLEAN) {
        g_value_set_boolean(g_value_init(&value, G_TYPE_BOOLEAN),
                            g_key_file_get_boolean(self->file, group, key, &error));
    } else {
        const double number = g_key_file_get_double(self->file, group, key, &error);
        in_range = number > 0 && number <= G_MAXINT;
        g_value_set_double(g_value_init(&value, G_TYPE_DOUBLE), number);
    }
    if (!error && in_range)
        g_object_set_property(object, property, &value);

    const Binding binding = { .self = g_object_ref(self),
                              .group = g_intern_string(group),
                              .key = g_intern_string(key) };
    g_autofree char *signal = g_strconcat("notify::", property, NULL);
    g_signal_connect_data(object, signal, G_CALLBACK(on_property_changed),
                          g_memdup2(&binding, sizeof binding), free_binding, G_CONNECT_DEFAULT);
}

static void finalize(GObject *object)
{
    MuxPreferences *self = MUX_PREFERENCES(object);
    g_object_unref(self->messages);
    g_free(self->path);
    g_key_file_unref(self->file);
    g_key_file_unref(self->changed);
    g_ptr_array_unref(self->removed);
    G_OBJECT_CLASS(mux_preferences_parent_class)->finalize(object);
}

static void mux_preferences_class_init(MuxPreferencesClass *class)
{
    G_OBJECT_CLASS(class)->finalize = finalize;
}

static void mux_preferences_init(MuxPreferences *self)
{
    self->path = mux_dir_get_path(MUX_DIR_STATE, "window.ini");
    self->file = g_key_file_new();
    self->changed = g_key_file_new();
    self->removed = g_ptr_array_new_with_free_func(g_free);
}

MuxPreferences *mux_preferences_new(MuxMessages *messages)
{
    g_return_val_if_fail(MUX_IS_MESSAGES(messages), NULL);
    MuxPreferences *self = g_object_new(MUX_TYPE_PREFERENCES, NULL);
    self->messages = g_object_ref(messages);
    load_preferences(self);
    return self;
}

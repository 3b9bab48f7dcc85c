#include "sidebar/change-list.h"

#include "chip/explain.h"
#include "common/widgets.h"
#include "model/changes.h"
#include "model/preview.h"

struct _MuxChangeList {
    GtkBox parent;
    GtkLabel *title, *text; /* created when they are first needed */
};

G_DEFINE_FINAL_TYPE(MuxChangeList, mux_change_list, GTK_TYPE_BOX)

static void G_GNUC_PRINTF(2, 3) append_markup(GString *out, const char *format, ...)
{
    va_list args;
    va_start(args, format);
    g_autofree char *markup = g_markup_vprintf_escaped(format, args);
    va_end(args);
    g_string_append(out, markup);
}

static char *name_value(const MuxField *field, const MuxValue *value, GHashTable *labels)
{
    GString *text = g_string_new(value ? NULL : "unknown");
    if (value)
        mux_get_value_label(field, value, labels, text);
    return g_string_free(text, FALSE);
}

static void append_change(GString *out, const MuxChange *change, const GPtrArray *bench)
{
    const MuxDevice *device = change->device;
    g_autoptr(GArray) fields = mux_change_list_fields(change);
    g_autofree char *name = mux_device_describe(device);
    append_markup(out, "%s<b>%s</b>", out->len ? "\n\n" : "", name);
    const MuxDevice *other = mux_devices_find_other_chip_at_path(bench, device);
    if (other)
        append_markup(out, "\n<i>Replaces the %s</i>", other->chip->name);
    else if (!mux_devices_find_same(bench, device))
        g_string_append(out, "\n"
                             "<i>Will be added to the bench</i>");
    if (change->labels && g_hash_table_size(change->labels))
        g_string_append(out, "\n<i>Takes the preset's labels</i>");
    bool is_assumed = false;
    for (guint i = 0; i < fields->len; i++) {
        const MuxFieldChange *row = &g_array_index(fields, MuxFieldChange, i);
        g_autofree char *before = name_value(row->field, row->before, device->labels);
        g_autofree char *after = name_value(row->field, row->after, device->labels);
        append_markup(out,
                      "\n<span alpha='65%%'>%s:</span> <span allow_breaks='false'>%s → "
                      "<span weight='600'>%s</span></span>",
                      mux_get_field_label(row->field, device->labels), before, after);
        is_assumed = is_assumed || (row->before && mux_state_get_source(device->state, row->field) <
                                                       MUX_SOURCE_SENT);
    }
    if (is_assumed)
        g_string_append(out, "\n<i>Old values are assumed</i>");
    if (!fields->len && mux_change_count_settings_assumed_to_match(change))
        g_string_append(out, "\n<i>Only assumed to match</i>");
    else if (!fields->len)
        g_string_append(out, "\n<span alpha='65%'>No setting changes</span>");
}

static void build_list(MuxChangeList *self)
{
    self->title = GTK_LABEL(mux_label_new(NULL, "heading pane-head"));
    self->text = GTK_LABEL(mux_paragraph_new(NULL, "change-text"));
    PangoAttrList *spacing = pango_attr_list_from_string("0 -1 line-height 1.15");
    g_object_set(self->text, "use-markup", TRUE, "yalign", 0.0, "attributes", spacing, NULL);
    pango_attr_list_unref(spacing);
    GtkWidget *scroller =
        g_object_new(GTK_TYPE_SCROLLED_WINDOW, "hscrollbar-policy", GTK_POLICY_NEVER, "vexpand",
                     TRUE, "overlay-scrolling", FALSE, "child", self->text, NULL);
    gtk_widget_add_css_class(scroller, "slim");
    gtk_box_append(GTK_BOX(self), GTK_WIDGET(self->title));
    gtk_box_append(GTK_BOX(self), scroller);
}

void mux_change_list_show(MuxChangeList *self, const char *title, const GPtrArray *changes,
                          const GPtrArray *bench)
{
    g_return_if_fail(MUX_IS_CHANGE_LIST(self) && title && changes && bench);
    gtk_widget_set_visible(GTK_WIDGET(self), changes->len > 0);
    if (!changes->len)
        return;
    if (!self->title)
        build_list(self);
    g_autoptr(GString) markup = g_string_new(NULL);
    for (guint i = 0; i < changes->len; i++)
        append_change(markup, changes->pdata[i], bench);
    mux_label_set_text_or_hide(self->title, title);
    mux_label_set_text_or_hide(self->text, markup->str);
}

static void mux_change_list_class_init(MuxChangeListClass *class)
{
    gtk_widget_class_set_accessible_role(GTK_WIDGET_CLASS(class), GTK_ACCESSIBLE_ROLE_GROUP);
}

static void mux_change_list_init(MuxChangeList *self)
{
    gtk_widget_add_css_class(GTK_WIDGET(self), "changes");
    mux_widget_set_accessible_name(GTK_WIDGET(self), "Changes");
}

MuxChangeList *mux_change_list_new(void)
{
    return g_object_new(MUX_TYPE_CHANGE_LIST, "orientation", GTK_ORIENTATION_VERTICAL, "visible",
                        FALSE, NULL);
}

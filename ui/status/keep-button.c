#include "status/keep-button.h"

#include "common/widgets.h"

struct _MuxKeepButton {
    GtkToggleButton parent;
    MuxReadings *readings;
    MuxDevice *device;
    const MuxField *field;
};

G_DEFINE_FINAL_TYPE(MuxKeepButton, mux_keep_button, GTK_TYPE_TOGGLE_BUTTON)

static bool is_pinned(const MuxKeepButton *self)
{
    const MuxShownReading *reading =
        mux_readings_find(self->readings, &self->device->path, self->field);
    return reading && reading->is_pinned;
}

static void update_button(MuxKeepButton *self)
{
    gtk_toggle_button_set_active(GTK_TOGGLE_BUTTON(self), is_pinned(self));
    mux_widget_set_tooltip(GTK_WIDGET(self), is_pinned(self)
                                                 ? "Unpin this reading"
                                                 : "Pin this reading, to keep it in view");
}

static void toggled(GtkToggleButton *button)
{
    const MuxKeepButton *self = MUX_KEEP_BUTTON(button);
    const bool is_active = gtk_toggle_button_get_active(button);
    if (is_active != is_pinned(self))
        mux_readings_set_pinned(self->readings, self->device, self->field, is_active);
}

static void finalize(GObject *object)
{
    mux_device_unref(MUX_KEEP_BUTTON(object)->device);
    G_OBJECT_CLASS(mux_keep_button_parent_class)->finalize(object);
}

static void mux_keep_button_class_init(MuxKeepButtonClass *class)
{
    G_OBJECT_CLASS(class)->finalize = finalize;
    GTK_TOGGLE_BUTTON_CLASS(class)->toggled = toggled;
}

static void mux_keep_button_init(MuxKeepButton *self)
{
    g_object_set(self, "icon-name", "thumbtack-symbolic", "has-frame", FALSE, "valign",
                 GTK_ALIGN_CENTER, NULL);
    gtk_widget_add_css_class(GTK_WIDGET(self), "keep");
}

GtkWidget *mux_pin_reading_button_new(MuxReadings *readings, MuxDevice *device,
                                      const MuxField *field, const char *title)
{
    g_return_val_if_fail(MUX_IS_READINGS(readings) && device && field && title, NULL);
    MuxKeepButton *self = g_object_new(MUX_TYPE_KEEP_BUTTON, NULL);
    self->readings = readings;
    self->device = mux_device_ref(device);
    self->field = field;
    g_autofree char *name = g_strdup_printf("Keep %s in view", title);
    mux_widget_set_accessible_name(GTK_WIDGET(self), name);
    mux_widget_update_now_and_on_signal(self, readings, "list-changed", G_CALLBACK(update_button));
    return GTK_WIDGET(self);
}

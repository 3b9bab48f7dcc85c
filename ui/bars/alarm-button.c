#include "bars/alarm-button.h"

#include "chip/explain.h"
#include "common/interaction.h"
#include "common/widgets.h"
#include "model/reading-text.h"

/* In a narrow window the alarm's text is shortened, but to no fewer characters than this. */
#define MIN_CAUSE_CHARS 17

struct _MuxAlarmButton {
    AdwBin parent;
    MuxAlarms *alarms;
    GtkMenuButton *button; /* this widget and those below are created when the first alarm comes */
    GtkLabel *label, *source;
    GtkWidget *rows, *acknowledge;
};

G_DEFINE_FINAL_TYPE(MuxAlarmButton, mux_alarm_button, ADW_TYPE_BIN)

static void on_acknowledge(MuxAlarmButton *self)
{
    gtk_menu_button_popdown(self->button);
    mux_alarms_acknowledge(self->alarms);
}

static void build_button(MuxAlarmButton *self)
{
    self->label = GTK_LABEL(mux_label_new(NULL, NULL));
    gtk_label_set_ellipsize(self->label, PANGO_ELLIPSIZE_END);
    GtkBox *face = GTK_BOX(gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 6));
    gtk_box_append(face, gtk_image_new_from_icon_name("dialog-warning-symbolic"));
    self->source = GTK_LABEL(mux_label_new(NULL, "detail"));
    gtk_label_set_ellipsize(self->source, PANGO_ELLIPSIZE_END);
    GtkBox *lines = g_object_new(GTK_TYPE_BOX, "orientation", GTK_ORIENTATION_VERTICAL, "valign",
                                 GTK_ALIGN_CENTER, NULL);
    gtk_box_append(lines, GTK_WIDGET(self->label));
    gtk_box_append(lines, GTK_WIDGET(self->source));
    gtk_box_append(face, GTK_WIDGET(lines));
    self->rows = gtk_box_new(GTK_ORIENTATION_VERTICAL, 2);
    self->acknowledge = gtk_button_new_with_label("Acknowledge");
    g_signal_connect_swapped(self->acknowledge, "clicked", G_CALLBACK(on_acknowledge), self);
    GtkBox *body = GTK_BOX(gtk_box_new(GTK_ORIENTATION_VERTICAL, 6));
    gtk_widget_add_css_class(GTK_WIDGET(body), "details");
    gtk_box_append(body, self->rows);
    gtk_box_append(body, self->acknowledge);
    self->button = g_object_new(GTK_TYPE_MENU_BUTTON, "child", face, "popover",
                                g_object_new(GTK_TYPE_POPOVER, "child", body, NULL), NULL);
    adw_bin_set_child(ADW_BIN(self), GTK_WIDGET(self->button));
}

static char *describe_alarm_cause(const MuxAlarm *alarm)
{
    if (alarm->pin)
        return g_strdup_printf("%s: on", alarm->pin);
    g_autofree char *value = alarm->limit ? mux_readings_format(alarm->field, alarm->worst)
                                          : g_strdup(alarm->value->label);
    return g_strdup_printf("%s: %s", mux_get_field_label(alarm->field, alarm->device->labels),
                           value);
}

static const char *get_alarm_source_name(const MuxAlarm *alarm)
{
    if (alarm->pin)
        return "Pin";
    return alarm->device->is_named ? alarm->device->name : alarm->device->chip->name;
}

static void add_row(MuxAlarmButton *self, const MuxAlarm *alarm)
{
    g_autofree char *title = describe_alarm_cause(alarm);
    g_autofree char *source =
        alarm->pin ? g_strdup("An input pin") : mux_device_describe(alarm->device);
    g_autoptr(GDateTime) time = g_date_time_new_from_unix_local(alarm->time_us / G_USEC_PER_SEC);
    g_autofree char *clock = g_date_time_format(time, "%T");
    g_autofree char *text = g_strdup_printf(
        alarm->is_active ? "%s, since %s" : "%s, at %s; the alarm has ended", source, clock);
    gtk_box_append(GTK_BOX(self->rows), mux_label_new(title, "heading"));
    if (alarm->limit) {
        g_autofree char *limit = g_strconcat("It must be ", alarm->limit, NULL);
        gtk_box_append(GTK_BOX(self->rows), mux_label_new(limit, NULL));
    }
    gtk_box_append(GTK_BOX(self->rows), mux_label_new(text, "alarm-source"));
}

static void update_button(MuxAlarmButton *self)
{
    const GArray *alarms = mux_alarms_get(self->alarms);
    if (!alarms->len &&
        mux_interaction_defer_if_user_is_busy(GTK_WIDGET(self), G_CALLBACK(update_button), self))
        return;
    gtk_widget_set_visible(GTK_WIDGET(self), alarms->len > 0);
    if (!alarms->len)
        return;
    if (!self->button)
        build_button(self);
    mux_widget_clear(self->rows);
    bool has_new = false;
    for (guint i = 0; i < alarms->len; i++) {
        const MuxAlarm *alarm = &g_array_index(alarms, MuxAlarm, i);
        add_row(self, alarm);
        has_new = has_new || !alarm->is_acknowledged;
    }
    const MuxAlarm *first = &g_array_index(alarms, MuxAlarm, 0);
    g_autofree char *cause = describe_alarm_cause(first);
    g_autofree char *text = alarms->len > 1
                                ? g_strdup_printf("%u alarms", alarms->len)
                                : g_strdup_printf("%s · %s", get_alarm_source_name(first), cause);
    g_autofree char *name = g_strdup_printf("%s: %s", has_new ? "Alarm" : "Acknowledged", text);
    const char *title = alarms->len > 1 ? text : cause;
    mux_label_set_text_or_hide(self->label, title);
    gtk_label_set_width_chars(self->label, (int)MIN(g_utf8_strlen(title, -1), MIN_CAUSE_CHARS));
    mux_label_set_text_or_hide(self->source, alarms->len > 1 ? NULL : get_alarm_source_name(first));
    mux_menu_button_set_accessible_name(self->button, name);
    mux_widget_set_class(GTK_WIDGET(self), "new", has_new);
    gtk_widget_set_visible(self->acknowledge, has_new);
}

static void mux_alarm_button_class_init(MuxAlarmButtonClass *class)
{
    gtk_widget_class_set_css_name(GTK_WIDGET_CLASS(class), "alarms");
}

static void mux_alarm_button_init(MuxAlarmButton *self)
{
}

GtkWidget *mux_alarm_button_new(MuxAlarms *alarms)
{
    g_return_val_if_fail(MUX_IS_ALARMS(alarms), NULL);
    MuxAlarmButton *self = g_object_new(MUX_TYPE_ALARM_BUTTON, NULL);
    self->alarms = alarms;
    mux_widget_update_now_and_on_signal(self, alarms, "changed", G_CALLBACK(update_button));
    return GTK_WIDGET(self);
}

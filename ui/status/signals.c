#include "status/signals.h"

#include "common/hint.h"
#include "common/widgets.h"
#include "status/keep-button.h"

#define LABEL_CHARS 13
#define VALUE_CHARS 15
#define FRESH_MS 2000

typedef struct {
    const MuxField *field;
    GtkWidget *box, *alarm;
    GtkLabel *value, *time;
} Row;

struct _MuxSignals {
    GtkBox parent;
    MuxDeviceModel *model;
    MuxReadings *readings;
    GArray *rows;
    guint fade_source;
};

G_DEFINE_FINAL_TYPE(MuxSignals, mux_signals, GTK_TYPE_BOX)

static char *describe_value(const MuxField *field, const MuxState *state)
{
    const MuxValue *value = mux_state_get_value(state, field);
    if (mux_state_get_source(state, field) == MUX_SOURCE_UNKNOWN)
        return g_strdup("not read");
    if (!mux_state_status_is_valid(state, field))
        return g_strdup("n/a");
    return value ? g_strdup(value->label)
                 : g_strdup_printf("code %u", mux_state_get_code(state, field));
}

static bool is_alarm(const MuxSignals *signals, const MuxField *field, const MuxValue *value)
{
    const MuxDevice *device = mux_device_model_get_shown_device(signals->model);
    const MuxLimit *limit = mux_readings_find_limit(signals->readings, device, field);
    double number;
    mux_state_get_reading(mux_device_model_get_state(signals->model), field, &number);
    const bool is_outside = mux_readings_is_outside_limit(limit, number);
    /* If the board file gives the expected value, any other value is an alarm. The alarm values in
     * the chip's description are then ignored. */
    return limit && limit->value ? is_outside : is_outside || value->alarm;
}

/* Updates one signal's row. Returns whether the signal's value has just changed. */
static bool update_row_and_test_changed(const MuxSignals *signals, const Row *row)
{
    MuxDeviceModel *model = signals->model;
    const MuxField *field = row->field;
    const MuxState *state = mux_device_model_get_state(model);
    const bool valid = mux_state_get_source(state, field) != MUX_SOURCE_UNKNOWN &&
                       mux_state_status_is_valid(state, field);
    const MuxValue *value = valid ? mux_state_get_value(state, field) : NULL;
    const bool alarm = value && is_alarm(signals, field, value);
    int64_t changed = 0;
    /* A measurement is never highlighted as changed, because it changes all the time. */
    if (valid && !field->is_range) {
        for (size_t i = 0; i < field->width; i++)
            changed = MAX(changed, mux_device_model_get_change_time(model, field->bits[i]));
    }
    g_autoptr(GDateTime) when =
        changed ? g_date_time_new_from_unix_local(changed / G_USEC_PER_SEC) : NULL;
    g_autofree char *time = when ? g_date_time_format(when, "%T") : NULL;
    g_autofree char *text = describe_value(field, state);
    const bool fresh = g_get_real_time() - changed < FRESH_MS * G_TIME_SPAN_MILLISECOND;

    mux_label_set_text_or_hide(row->value, text);
    mux_label_set_text_or_hide(row->time, time);
    gtk_widget_set_visible(row->alarm, alarm);
    mux_widget_set_class(GTK_WIDGET(row->value), "dim-label", !valid);
    mux_widget_set_class(row->box, "alarm", alarm);
    mux_widget_set_class(row->box, "fresh", fresh);
    g_autofree char *name =
        g_strconcat(mux_device_model_name_field(model, field), ": ", text, alarm ? ", alarm" : "",
                    time ? ", since " : NULL, time, NULL);
    mux_widget_set_accessible_name(row->box, name);
    return fresh;
}

static void update_signals(MuxSignals *signals);

static void on_highlight_ended(void *data)
{
    MuxSignals *signals = data;
    signals->fade_source = 0;
    if (gtk_widget_get_mapped(data))
        update_signals(signals);
}

static void update_signals(MuxSignals *signals)
{
    bool fresh = false;
    for (size_t i = 0; i < signals->rows->len; i++)
        fresh |= update_row_and_test_changed(signals, &g_array_index(signals->rows, Row, i));
    if (fresh && !signals->fade_source)
        signals->fade_source = g_timeout_add_once(FRESH_MS, on_highlight_ended, signals);
}

static void add_row(MuxSignals *signals, const MuxField *field)
{
    const char *name = mux_device_model_name_field(signals->model, field);
    g_autofree char *label = mux_hint_add_star_if_uncertain(name, field->certainty);
    const Row row = {
        .field = field,
        .box = g_object_new(GTK_TYPE_BOX, "spacing", 5, "accessible-role",
                            GTK_ACCESSIBLE_ROLE_GROUP, NULL),
        .alarm = gtk_image_new_from_icon_name("dialog-warning-symbolic"),
        .value = GTK_LABEL(mux_label_new(NULL, "value numeric")),
        .time = GTK_LABEL(mux_label_new(NULL, "time numeric")),
    };
    gtk_widget_add_css_class(row.box, "signal");
    g_object_set(row.value, "xalign", 1.0, "justify", GTK_JUSTIFY_RIGHT, "wrap", TRUE,
                 "max-width-chars", VALUE_CHARS, NULL);
    gtk_box_append(GTK_BOX(row.box), row.alarm);
    gtk_box_append(GTK_BOX(row.box), mux_caption_new(label, NULL, LABEL_CHARS));
    gtk_box_append(GTK_BOX(row.box), GTK_WIDGET(row.time));
    gtk_box_append(GTK_BOX(row.box), GTK_WIDGET(row.value));
    gtk_box_append(GTK_BOX(row.box),
                   mux_pin_reading_button_new(signals->readings,
                                              mux_device_model_get_shown_device(signals->model),
                                              field, name));
    gtk_box_append(GTK_BOX(signals), row.box);
    mux_hint_attach(row.box, signals->model, field);
    g_array_append_val(signals->rows, row);
}

static void finalize(GObject *object)
{
    g_clear_handle_id(&MUX_SIGNALS(object)->fade_source, g_source_remove);
    g_array_unref(MUX_SIGNALS(object)->rows);
    G_OBJECT_CLASS(mux_signals_parent_class)->finalize(object);
}

static void mux_signals_class_init(MuxSignalsClass *class)
{
    G_OBJECT_CLASS(class)->finalize = finalize;
}

static void mux_signals_init(MuxSignals *signals)
{
    signals->rows = g_array_new(FALSE, FALSE, sizeof(Row));
}

GtkWidget *mux_status_signal_list_new(MuxDeviceModel *model, MuxReadings *readings)
{
    g_return_val_if_fail(MUX_IS_DEVICE_MODEL(model), NULL);
    MuxSignals *signals =
        g_object_new(MUX_TYPE_SIGNALS, "orientation", GTK_ORIENTATION_VERTICAL, NULL);
    const MuxChip *chip = mux_device_model_get_shown_device(model)->chip;
    const char *group = NULL;
    signals->model = model;
    signals->readings = readings;
    for (size_t i = 0; i < chip->n_status_fields; i++) {
        const MuxField *field = &chip->status_fields[i];
        if (!field->placed)
            continue;
        add_row(signals, field);
        if (signals->rows->len > 1 && g_strcmp0(group, field->group) != 0)
            gtk_widget_set_margin_top(gtk_widget_get_last_child(GTK_WIDGET(signals)), 6);
        group = field->group;
    }
    gtk_widget_set_visible(GTK_WIDGET(signals), signals->rows->len > 0);
    mux_widget_update_on_signal_while_shown(signals, model, "changed", G_CALLBACK(update_signals));
    return GTK_WIDGET(signals);
}

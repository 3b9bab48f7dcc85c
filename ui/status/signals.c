#include "status/signals.h"

#include "common/widgets.h"

#define VALUE_CHARS 15

typedef struct {
    const MuxField *field;
    GtkWidget *box, *alarm;
    GtkLabel *value, *time;
} Row;

struct _MuxSignals {
    GtkBox parent;
    GArray *rows;
};

G_DEFINE_FINAL_TYPE(MuxSignals, mux_signals, GTK_TYPE_BOX)

static char *say_value(const MuxField *field, const MuxState *state)
{
    const MuxValue *value = mux_state_get_value(state, field);
    if (!mux_state_has_status(state, field))
        return g_strdup("not read");
    if (!mux_state_status_is_valid(state, field))
        return g_strdup("n/a");
    return value ? g_strdup(value->label)
                 : g_strdup_printf("code %u", mux_field_get_code(field, state->status));
}

static void update_row(const Row *row, const MuxState *state, const MuxUnit *unit)
{
    const MuxField *field = row->field;
    const bool valid =
        mux_state_has_status(state, field) && mux_state_status_is_valid(state, field);
    const MuxValue *value = valid ? mux_state_get_value(state, field) : NULL;
    const bool alarm = value && value->alarm;
    int64_t moved = 0;
    for (size_t i = 0; unit && valid && i < field->width; i++)
        moved = MAX(moved, unit->moved_us[field->bits[i].index][field->bits[i].bit]);
    g_autoptr(GDateTime) when = g_date_time_new_from_unix_local(moved / G_USEC_PER_SEC);
    g_autofree char *time = moved ? g_date_time_format(when, "%T") : NULL;
    g_autofree char *text = say_value(field, state);

    mux_label_show(row->value, text);
    mux_label_show(row->time, time);
    gtk_widget_set_visible(row->alarm, alarm);
    mux_widget_set_tooltip(GTK_WIDGET(row->value),
                           mux_state_status_is_valid(state, field) ? NULL : field->invalid_why);
    mux_widget_set_class(GTK_WIDGET(row->value), "reading", valid);
    mux_widget_set_class(GTK_WIDGET(row->value), "dim-label", !valid);
    mux_widget_set_class(row->box, "alarm", alarm);
    mux_widget_set_class(row->box, "fresh", g_get_real_time() - moved < MUX_FRESH_US);
    g_autofree char *name =
        g_strdup_printf("%s: %s%s%s%s", field->label, text, alarm ? ", alarm" : "",
                        time ? ", since " : "", time ? time : "");
    mux_widget_set_name(row->box, name);
}

void mux_signals_update(MuxSignals *signals, const MuxState *state, const MuxUnit *unit)
{
    for (size_t i = 0; i < signals->rows->len; i++)
        update_row(&g_array_index(signals->rows, Row, i), state, unit);
}

static void add_row(MuxSignals *signals, const MuxField *field)
{
    Row row = { field };
    row.box = g_object_new(GTK_TYPE_BOX, "spacing", 5, "accessible-role", GTK_ACCESSIBLE_ROLE_GROUP,
                           NULL);
    gtk_widget_add_css_class(row.box, "signal");
    g_autofree char *text =
        g_strconcat(field->label, field->certainty == MUX_CERTAINTY_DOCUMENTED ? "" : "*", NULL);
    g_autofree char *about = mux_field_describe(field, field->label);
    GtkWidget *label = mux_paragraph_new(text, NULL);
    gtk_widget_set_tooltip_markup(label, about);
    row.alarm = gtk_image_new_from_icon_name("dialog-warning-symbolic");
    row.time = GTK_LABEL(mux_label_new(NULL, "time numeric"));
    mux_widget_set_tooltip(GTK_WIDGET(row.time), "When it last changed");
    row.value = GTK_LABEL(mux_label_new(NULL, NULL));
    g_object_set(row.value, "xalign", 1.0, "justify", GTK_JUSTIFY_RIGHT, "wrap", TRUE,
                 "max-width-chars", VALUE_CHARS, NULL);
    GtkWidget *readings = gtk_box_new(GTK_ORIENTATION_VERTICAL, 0);
    gtk_widget_set_valign(readings, GTK_ALIGN_CENTER);
    gtk_label_set_xalign(row.time, 1);
    gtk_box_append(GTK_BOX(readings), GTK_WIDGET(row.value));
    gtk_box_append(GTK_BOX(readings), GTK_WIDGET(row.time));
    gtk_box_append(GTK_BOX(row.box), row.alarm);
    gtk_box_append(GTK_BOX(row.box), label);
    gtk_box_append(GTK_BOX(row.box), readings);
    gtk_box_append(GTK_BOX(signals), row.box);
    g_array_append_val(signals->rows, row);
}

static void finalize(GObject *object)
{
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

GtkWidget *mux_signals_new(const MuxChip *chip)
{
    MuxSignals *signals =
        g_object_new(MUX_TYPE_SIGNALS, "orientation", GTK_ORIENTATION_VERTICAL, NULL);
    const char *group = NULL;
    for (size_t i = 0; i < chip->n_status_fields; i++) {
        const MuxField *field = &chip->status_fields[i];
        if (!field->placed)
            continue;
        add_row(signals, field);
        if (signals->rows->len > 1 && g_strcmp0(group, field->group) != 0)
            gtk_widget_set_margin_top(gtk_widget_get_last_child(GTK_WIDGET(signals)), 6);
        group = field->group;
    }
    return GTK_WIDGET(signals);
}

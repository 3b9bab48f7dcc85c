#include "status/reading-card.h"

#include "board/limits.h"
#include "common/hint.h"
#include "common/widgets.h"
#include "status/keep-button.h"
#include "status/trace.h"

#include <math.h>

struct _MuxReadingCard {
    GtkBox parent;
    MuxReadings *readings;
    MuxPath path;
    const MuxField *field;
    MuxDeviceModel *model; /* set only for a large card */
    GtkLabel *title, *value, *note, *minimum, *maximum;
    GtkWidget *start; /* the button that starts reading; only for a device behind a bus switch */
};

G_DEFINE_FINAL_TYPE(MuxReadingCard, mux_reading_card, GTK_TYPE_BOX)

static const char *describe_reading_problem(MuxReadingProblem doubt)
{
    switch (doubt) {
    case MUX_READING_SCALE_UNSEEN:
        return "scale not known";
    case MUX_READING_SCALE_ZERO:
        return "scale not set";
    case MUX_READING_INVALID:
    case MUX_READING_NOT_A_NUMBER:
        return "n/a";
    case MUX_READING_KNOWN:
    case MUX_READING_PARTIAL:
        break;
    }
    return "not read";
}

static void show_min_or_max(GtkLabel *label, const char *word, const MuxShownReading *reading,
                            double number)
{
    g_autofree char *amount = mux_readings_format(reading->field, number);
    g_autofree char *text = g_strdup_printf("%s %s", word, amount);
    mux_label_set_text_or_hide(label, reading->field->is_range && !isnan(number) ? text : NULL);
    mux_widget_set_class(GTK_WIDGET(label), "outside",
                         mux_readings_is_outside_limit(reading->limit, number));
}

/* Returns a note to show beside the value, or NULL. Free the result. */
static char *make_note(const MuxReadingCard *self, const MuxShownReading *reading,
                       MuxReadingProblem doubt)
{
    if (!self->model)
        return g_strdup(reading->is_stale ? "stale" : NULL);
    if (doubt == MUX_READING_SCALE_ZERO)
        return g_strdup_printf("Set it under “%s”, below.", self->field->divisor->group
                                                                ? self->field->divisor->group
                                                                : self->field->divisor->label);
    if (reading->is_stale)
        return g_strdup("stale");
    g_autofree char *range = reading->limit ? mux_limit_describe(reading->limit) : NULL;
    return range ? g_strconcat("limit: ", range, NULL) : NULL;
}

static void update_accessible_name(MuxReadingCard *self, bool is_outside, bool is_stale)
{
    g_autoptr(GString) name = g_string_new(NULL);
    g_string_printf(name, "Reading %s: %s%s%s", gtk_label_get_text(self->title),
                    gtk_label_get_text(self->value), is_outside ? ", outside its limit" : "",
                    is_stale ? ", stale" : "");
    if (gtk_widget_get_visible(GTK_WIDGET(self->minimum)))
        g_string_append_printf(name, ", %s, %s", gtk_label_get_text(self->minimum),
                               gtk_label_get_text(self->maximum));
    mux_widget_set_accessible_name(GTK_WIDGET(self), name->str);
}

static void update_card(MuxReadingCard *self)
{
    const MuxShownReading *reading = mux_readings_find(self->readings, &self->path, self->field);
    if (!reading)
        return;
    double number = reading->latest;
    MuxReadingProblem doubt = reading->doubt;
    if (self->model && mux_device_model_describe_past_moment(self->model))
        doubt =
            mux_state_get_reading(mux_device_model_get_state(self->model), self->field, &number);
    g_autofree char *value = isnan(number) ? g_strdup(describe_reading_problem(doubt))
                                           : mux_readings_format(self->field, number);
    g_autofree char *note = make_note(self, reading, doubt);
    const bool is_outside = mux_readings_is_outside_limit(reading->limit, number);
    mux_label_set_text_or_hide(self->value, value);
    mux_label_set_text_or_hide(self->note, note);
    show_min_or_max(self->minimum, "min", reading, reading->minimum);
    show_min_or_max(self->maximum, "max", reading, reading->maximum);
    mux_widget_set_class(GTK_WIDGET(self->value), "outside", is_outside);
    mux_widget_set_class(GTK_WIDGET(self), "stale", reading->is_stale || isnan(number));
    const bool was_read = mux_series_count(reading->series) || reading->doubt != MUX_READING_KNOWN;
    if (self->start)
        gtk_widget_set_visible(self->start, !was_read && mux_readings_are_live(self->readings));
    update_accessible_name(self, is_outside, reading->is_stale);
}

static void mux_reading_card_class_init(MuxReadingCardClass *class)
{
    gtk_widget_class_set_css_name(GTK_WIDGET_CLASS(class), "reading");
    gtk_widget_class_set_accessible_role(GTK_WIDGET_CLASS(class), GTK_ACCESSIBLE_ROLE_GROUP);
}

static void mux_reading_card_init(MuxReadingCard *self)
{
    gtk_orientable_set_orientation(GTK_ORIENTABLE(self), GTK_ORIENTATION_VERTICAL);
    self->title = GTK_LABEL(mux_label_new(NULL, "name"));
    self->value = GTK_LABEL(mux_label_new(NULL, "value numeric"));
    self->note = GTK_LABEL(mux_label_new(NULL, "detail"));
    self->minimum = GTK_LABEL(mux_label_new(NULL, "detail numeric"));
    self->maximum = GTK_LABEL(mux_label_new(NULL, "detail numeric"));
    /* The title is ellipsized, so that the card's width does not depend on its texts. */
    g_object_set(self->title, "ellipsize", PANGO_ELLIPSIZE_MIDDLE, "max-width-chars", 1, "hexpand",
                 TRUE, NULL);
}

static MuxReadingCard *new_card(MuxReadings *readings, const MuxPath *path, const MuxField *field,
                                const char *title)
{
    MuxReadingCard *self = g_object_new(MUX_TYPE_READING_CARD, NULL);
    self->readings = readings;
    self->path = *path;
    self->field = field;
    g_autofree char *starred = mux_hint_add_star_if_uncertain(title, field->certainty);
    gtk_label_set_text(self->title, starred);
    return self;
}

static GtkBox *add_line(MuxReadingCard *self)
{
    GtkWidget *line = gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 5);
    gtk_box_append(GTK_BOX(self), line);
    return GTK_BOX(line);
}

static void on_start_reading_clicked(MuxReadingCard *self)
{
    const MuxShownReading *reading = mux_readings_find(self->readings, &self->path, self->field);
    if (reading)
        mux_readings_read_device_now(self->readings, reading);
}

/* Returns a button that starts the readings of a chip behind a bus switch. It is needed because
 * polls do not change a bus switch until the user has used one. */
static GtkWidget *new_start_reading_button(MuxReadingCard *self)
{
    self->start = gtk_button_new_with_label("Start Reading");
    gtk_widget_add_css_class(self->start, "start");
    gtk_widget_set_tooltip_text(self->start,
                                "This chip is behind a bus switch, which the window does not "
                                "change by itself. Press Start Reading to select its channel.");
    g_signal_connect_swapped(self->start, "clicked", G_CALLBACK(on_start_reading_clicked), self);
    return self->start;
}

static GtkWidget *new_min_max_box(MuxReadingCard *self)
{
    GtkBox *box = g_object_new(GTK_TYPE_BOX, "orientation", GTK_ORIENTATION_VERTICAL, "valign",
                               GTK_ALIGN_CENTER, NULL);
    gtk_widget_add_css_class(GTK_WIDGET(box), "extremes");
    gtk_box_append(box, GTK_WIDGET(self->maximum));
    gtk_box_append(box, GTK_WIDGET(self->minimum));
    if (self->path.via.depth)
        gtk_box_append(box, new_start_reading_button(self));
    return GTK_WIDGET(box);
}

GtkWidget *mux_reading_card_new(MuxReadings *readings, const MuxShownReading *reading)
{
    g_return_val_if_fail(MUX_IS_READINGS(readings) && reading, NULL);
    const MuxField *field = reading->field;
    MuxReadingCard *self = new_card(readings, &reading->device->path, field, reading->title);
    mux_widget_set_class(GTK_WIDGET(self), "amount", field->is_range);
    g_object_set(self->value, "ellipsize", PANGO_ELLIPSIZE_END, "max-width-chars", 14, NULL);
    GtkBox *head = add_line(self), *body = add_line(self);
    gtk_box_append(head, GTK_WIDGET(self->title));
    gtk_box_append(head, GTK_WIDGET(self->value));
    GtkWidget *extremes = new_min_max_box(self);
    gtk_box_append(body, extremes);
    gtk_box_append(body, mux_reading_plot_widget_new(readings, &self->path, field, false));
    gtk_box_append(body, GTK_WIDGET(self->note));
    gtk_box_append(body,
                   mux_pin_reading_button_new(readings, reading->device, field, reading->title));
    g_autofree char *range = reading->limit ? mux_limit_describe(reading->limit) : NULL;
    g_autofree char *tooltip = g_strconcat(reading->title, range ? "\nLimit: " : NULL, range, NULL);
    gtk_widget_set_tooltip_text(GTK_WIDGET(self), tooltip);
    mux_widget_update_on_signal_while_shown(self, readings, "changed", G_CALLBACK(update_card));
    return GTK_WIDGET(self);
}

GtkWidget *mux_reading_card_new_large(MuxReadings *readings, MuxDeviceModel *model,
                                      const MuxField *field)
{
    g_return_val_if_fail(MUX_IS_READINGS(readings) && MUX_IS_DEVICE_MODEL(model) && field, NULL);
    MuxDevice *device = mux_device_model_get_shown_device(model);
    MuxReadingCard *self =
        new_card(readings, &device->path, field, mux_device_model_name_field(model, field));
    self->model = model;
    gtk_widget_add_css_class(GTK_WIDGET(self), "large");
    g_object_set(self->value, "hexpand", TRUE, "ellipsize", PANGO_ELLIPSIZE_END, "max-width-chars",
                 1, NULL);
    gtk_label_set_ellipsize(self->note, PANGO_ELLIPSIZE_END);
    GtkBox *head = add_line(self), *body = add_line(self);
    gtk_box_append(head, GTK_WIDGET(self->title));
    gtk_box_append(head, GTK_WIDGET(self->note));
    gtk_box_append(body, GTK_WIDGET(self->value));
    gtk_box_append(body, new_min_max_box(self));
    gtk_box_append(GTK_BOX(self), mux_reading_plot_widget_new(readings, &self->path, field, true));
    g_object_set(self->title, "ellipsize", PANGO_ELLIPSIZE_NONE, "max-width-chars", -1, NULL);
    mux_hint_attach(GTK_WIDGET(self), model, field);
    mux_widget_update_on_signal_while_shown(self, readings, "changed", G_CALLBACK(update_card));
    mux_widget_update_on_signal_while_shown(self, model, "changed", G_CALLBACK(update_card));
    return GTK_WIDGET(self);
}

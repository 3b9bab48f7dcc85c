#include "common/choice.h"

#include "common/widgets.h"

#include <math.h>

#define MAX_BUTTONS 4
#define LIST_CHARS 14

struct _MuxChoice {
    GtkBox parent;
    const MuxField *field;
    const MuxValue *value;
    bool setting; /* it is being told, so the controls' signals are not the user's */
    GtkSwitch *toggle;
    GtkToggleButton *buttons[MAX_BUTTONS];
    GtkDropDown *list;
    GtkRange *slider;
    GtkLabel *reading;
};

G_DEFINE_FINAL_TYPE(MuxChoice, mux_choice, GTK_TYPE_BOX)

static void choose(MuxChoice *choice, const MuxValue *value)
{
    if (!choice->setting)
        g_signal_emit_by_name(choice, "chosen", value);
}

static const MuxValue *find_switch_value(const MuxField *field, bool on)
{
    return mux_field_find_value(field, on ? "on" : "off", NULL);
}

static void on_switched(MuxChoice *choice)
{
    choose(choice, find_switch_value(choice->field, gtk_switch_get_active(choice->toggle)));
}

static const MuxValue *find_clicked(const MuxChoice *choice, GtkWidget *control)
{
    if (choice->toggle)
        return find_switch_value(choice->field, !gtk_switch_get_active(choice->toggle));
    return g_object_get_data(G_OBJECT(control), "value");
}

static void on_clicked(MuxChoice *choice, GtkWidget *button)
{
    choose(choice, find_clicked(choice, button));
}

static void on_picked(MuxChoice *choice)
{
    const guint at = gtk_drop_down_get_selected(choice->list);
    if (at < choice->field->n_values)
        choose(choice, &choice->field->values[at]);
}

/* A slider grows to the right, whichever way the codes run. */
static bool runs_down(const MuxField *field)
{
    return g_ascii_strtod(field->values[0].label, NULL) >
           g_ascii_strtod(field->values[1].label, NULL);
}

static size_t place_on_slider(const MuxField *field, size_t at)
{
    return runs_down(field) ? field->n_values - 1 - at : at;
}

static void on_slid(MuxChoice *choice)
{
    const size_t at = (size_t)lround(gtk_range_get_value(choice->slider));
    const MuxValue *value = &choice->field->values[place_on_slider(choice->field, at)];
    if (value != choice->value)
        choose(choice, value);
}

static void on_pointed(void *choice, GtkWidget *control, bool pointed)
{
    g_signal_emit_by_name(choice, "hinted", pointed ? find_clicked(choice, control) : NULL);
}

static void add_control(MuxChoice *choice, GtkWidget *control, const char *name, bool hints)
{
    mux_widget_set_name(control, name);
    gtk_widget_set_valign(control, GTK_ALIGN_CENTER);
    gtk_box_append(GTK_BOX(choice), control);
    if (hints)
        mux_widget_watch_pointing(control, on_pointed, choice);
}

static void build_switch(MuxChoice *choice, const char *name)
{
    choice->toggle = GTK_SWITCH(gtk_switch_new());
    g_signal_connect_swapped(choice->toggle, "notify::active", G_CALLBACK(on_switched), choice);
    add_control(choice, GTK_WIDGET(choice->toggle), name, true);
}

static void build_buttons(MuxChoice *choice, const char *name)
{
    gtk_widget_add_css_class(GTK_WIDGET(choice), "linked");
    for (size_t i = 0; i < choice->field->n_values; i++) {
        MuxValue *value = &choice->field->values[i];
        GtkWidget *button = gtk_toggle_button_new();
        gtk_button_set_child(GTK_BUTTON(button), gtk_label_new(value->label));
        choice->buttons[i] = GTK_TOGGLE_BUTTON(button);
        g_object_set_data(G_OBJECT(button), "value", value);
        g_signal_connect_swapped(button, "clicked", G_CALLBACK(on_clicked), choice);
        g_autofree char *full = g_strdup_printf("%s: %s", name, value->label);
        add_control(choice, button, full, true);
    }
}

static void on_setup(GtkListItemFactory *factory, GtkListItem *item)
{
    GtkWidget *label = mux_label_new(NULL, NULL);
    g_object_set(label, "ellipsize", PANGO_ELLIPSIZE_END, "width-chars", LIST_CHARS,
                 "max-width-chars", LIST_CHARS, NULL);
    gtk_list_item_set_child(item, label);
}

static void on_bind(GtkListItemFactory *factory, GtkListItem *item)
{
    const char *text = gtk_string_object_get_string(gtk_list_item_get_item(item));
    g_object_set(gtk_list_item_get_child(item), "label", text, "tooltip-text", text, NULL);
}

/* On the button only: the list that drops from it has the whole text. */
static void shorten(GtkDropDown *list)
{
    g_autoptr(GtkListItemFactory) factory = gtk_signal_list_item_factory_new();
    g_signal_connect(factory, "setup", G_CALLBACK(on_setup), NULL);
    g_signal_connect(factory, "bind", G_CALLBACK(on_bind), NULL);
    gtk_drop_down_set_list_factory(list, gtk_drop_down_get_factory(list));
    gtk_drop_down_set_factory(list, factory);
}

static void build_list(MuxChoice *choice, const char *name)
{
    GtkStringList *labels = gtk_string_list_new(NULL);
    glong longest = 0;
    for (size_t i = 0; i < choice->field->n_values; i++) {
        gtk_string_list_append(labels, choice->field->values[i].label);
        longest = MAX(longest, g_utf8_strlen(choice->field->values[i].label, -1));
    }
    choice->list = GTK_DROP_DOWN(gtk_drop_down_new(G_LIST_MODEL(labels), NULL));
    if (longest > LIST_CHARS + 4)
        shorten(choice->list);
    g_signal_connect_swapped(choice->list, "notify::selected", G_CALLBACK(on_picked), choice);
    add_control(choice, GTK_WIDGET(choice->list), name, false);
    mux_drop_down_set_name(choice->list, name);
}

/* Scrolling past a slider must not write to the chip. */
static void ignore_wheel(GtkWidget *widget)
{
    g_autoptr(GListModel) controllers = gtk_widget_observe_controllers(widget);
    for (guint i = 0; i < g_list_model_get_n_items(controllers); i++) {
        g_autoptr(GObject) controller = g_list_model_get_item(controllers, i);
        if (GTK_IS_EVENT_CONTROLLER_SCROLL(controller))
            gtk_event_controller_set_propagation_phase(GTK_EVENT_CONTROLLER(controller),
                                                       GTK_PHASE_NONE);
    }
}

static void build_slider(MuxChoice *choice, const char *name)
{
    GtkWidget *slider = gtk_scale_new_with_range(GTK_ORIENTATION_HORIZONTAL, 0,
                                                 (double)(choice->field->n_values - 1), 1);
    choice->slider = GTK_RANGE(slider);
    gtk_range_set_round_digits(choice->slider, 0);
    gtk_widget_set_size_request(slider, 120, -1);
    ignore_wheel(slider);
    g_signal_connect_swapped(slider, "value-changed", G_CALLBACK(on_slid), choice);
    add_control(choice, slider, name, false);
    choice->reading = GTK_LABEL(mux_label_new(NULL, "numeric"));
    g_object_set(choice->reading, "width-chars", 6, "xalign", 1.0, NULL);
    gtk_box_append(GTK_BOX(choice), GTK_WIDGET(choice->reading));
}

/* A list always has something selected, so it gets an extra entry while the value is unknown. */
static void set_list(MuxChoice *choice, size_t at)
{
    GListModel *labels = gtk_drop_down_get_model(choice->list);
    const guint count = (guint)choice->field->n_values;
    const bool has_extra = g_list_model_get_n_items(labels) > count;
    if (at == count && !has_extra)
        gtk_string_list_append(GTK_STRING_LIST(labels), "unknown");
    gtk_drop_down_set_selected(choice->list, (guint)at);
    if (at < count && has_extra)
        gtk_string_list_remove(GTK_STRING_LIST(labels), count);
}

void mux_choice_set(MuxChoice *choice, const MuxValue *value)
{
    const MuxField *field = choice->field;
    const size_t at = value ? (size_t)(value - field->values) : field->n_values;
    choice->value = value;
    choice->setting = true;
    mux_widget_set_class(GTK_WIDGET(choice), "unknown", !value);
    if (choice->toggle)
        gtk_switch_set_active(choice->toggle, value && g_str_equal(value->id, "on"));
    for (size_t i = 0; i < MAX_BUTTONS && choice->buttons[i]; i++)
        gtk_toggle_button_set_active(choice->buttons[i], i == at);
    if (choice->list)
        set_list(choice, at);
    if (choice->slider && value)
        gtk_range_set_value(choice->slider, (double)place_on_slider(field, at));
    if (choice->slider)
        mux_label_show(choice->reading, value ? value->label : "?");
    choice->setting = false;
}

static void mux_choice_class_init(MuxChoiceClass *class)
{
    g_signal_new("chosen", MUX_TYPE_CHOICE, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE, 1,
                 G_TYPE_POINTER);
    g_signal_new("hinted", MUX_TYPE_CHOICE, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE, 1,
                 G_TYPE_POINTER);
}

static void mux_choice_init(MuxChoice *choice)
{
    gtk_widget_add_css_class(GTK_WIDGET(choice), "choice");
}

static bool is_off_and_on(const MuxField *field)
{
    size_t found = 0;
    for (size_t i = 0; i < field->n_values; i++)
        found += g_str_equal(field->values[i].id, "on") || g_str_equal(field->values[i].id, "off");
    return found == 2 && field->n_values == 2;
}

GtkWidget *mux_choice_new(const MuxField *field, const char *name, size_t max_chars)
{
    MuxChoice *choice = g_object_new(MUX_TYPE_CHOICE, NULL);
    choice->field = field;
    size_t chars = 0;
    for (size_t i = 0; i < field->n_values; i++)
        chars += (size_t)g_utf8_strlen(field->values[i].label, -1) + 2;
    if (is_off_and_on(field))
        build_switch(choice, name);
    else if (field->is_range && field->n_values > MAX_BUTTONS)
        build_slider(choice, name);
    else if (field->n_values <= MAX_BUTTONS && chars <= max_chars)
        build_buttons(choice, name);
    else
        build_list(choice, name);
    return GTK_WIDGET(choice);
}

#include "common/choice.h"

#include "chip/quantity.h"
#include "chip/settings.h"
#include "common/value-entry.h"
#include "common/widgets.h"

#include <math.h>

#define MAX_BUTTONS 4
#define MAX_MENU_ITEMS 64
#define MAX_SLIDER_STEPS 1024
#define SLIDER_CHARS 20

struct _MuxChoice {
    GtkBox parent;
    const MuxField *field;
    const MuxValue *value;
    /* true while this code is setting the controls; their signals then do not come from the user */
    bool updating;
    GtkSwitch *toggle;
    GtkWidget *buttons[MAX_BUTTONS];
    GtkMenuButton *menu;
    /* the GTK action of the menu; its state is the index of the chosen value */
    GSimpleAction *pick;
    GtkRange *slider;
    GtkWidget *entry;
};

G_DEFINE_FINAL_TYPE(MuxChoice, mux_choice, GTK_TYPE_BOX)

/* Emits the signal "chosen" for the value that the user picked. The control then goes back to its
 * old value, unless the signal's handler has set the new one. */
static void choose_value(MuxChoice *choice, const MuxValue *value, bool dragged)
{
    if (choice->updating)
        return;
    g_signal_emit_by_name(choice, "chosen", value, (gboolean)dragged);
    if (!dragged)
        mux_choice_set(choice, choice->value);
}

static const MuxValue *find_switch_value(const MuxField *field, bool on)
{
    if (field->n_values != 2)
        return NULL;
    for (size_t i = 0; i < 2; i++)
        if (g_str_equal(mux_field_get_nth_value(field, i)->id, on ? "on" : "off"))
            return mux_field_get_nth_value(field, i);
    return NULL;
}

const MuxValue *mux_choice_get_hovered_value(MuxChoice *choice)
{
    g_return_val_if_fail(MUX_IS_CHOICE(choice), NULL);
    if (choice->toggle && mux_widget_is_hovered_or_focused(GTK_WIDGET(choice->toggle)))
        return find_switch_value(choice->field, !gtk_switch_get_active(choice->toggle));
    for (size_t i = 0; i < MAX_BUTTONS && choice->buttons[i]; i++)
        if (mux_widget_is_hovered_or_focused(choice->buttons[i]))
            return mux_field_get_nth_value(choice->field, i);
    return NULL;
}

static void on_hover_or_focus_changed(MuxChoice *choice)
{
    g_signal_emit_by_name(choice, "pointed");
}

static GtkWidget *add_control(MuxChoice *choice, GtkWidget *control, const char *name)
{
    mux_widget_set_accessible_name(control, name);
    gtk_widget_set_valign(control, GTK_ALIGN_CENTER);
    gtk_box_append(GTK_BOX(choice), control);
    mux_widget_on_hover_or_focus_changed(control, G_CALLBACK(on_hover_or_focus_changed), choice);
    return control;
}

static bool is_on(const MuxValue *value)
{
    return value && g_str_equal(value->id, "on");
}

static void on_switched(MuxChoice *choice)
{
    const bool on = gtk_switch_get_active(choice->toggle);
    if (on != is_on(choice->value))
        choose_value(choice, find_switch_value(choice->field, on), false);
}

static void build_switch(MuxChoice *choice, const char *name)
{
    choice->toggle = GTK_SWITCH(add_control(choice, gtk_switch_new(), name));
    g_signal_connect_swapped(choice->toggle, "notify::active", G_CALLBACK(on_switched), choice);
}

static void on_clicked(MuxChoice *choice, GtkWidget *button)
{
    for (size_t i = 0; i < MAX_BUTTONS; i++)
        if (choice->buttons[i] == button)
            choose_value(choice, mux_field_get_nth_value(choice->field, i), false);
}

static void build_buttons(MuxChoice *choice, const char *name)
{
    gtk_widget_add_css_class(GTK_WIDGET(choice), "linked");
    for (size_t i = 0; i < choice->field->n_values; i++) {
        const char *label = mux_field_get_nth_value(choice->field, i)->label;
        g_autofree char *full = g_strdup_printf("%s: %s", name, label);
        choice->buttons[i] = add_control(
            choice, g_object_new(GTK_TYPE_TOGGLE_BUTTON, "child", gtk_label_new(label), NULL),
            full);
        g_signal_connect_swapped(choice->buttons[i], "clicked", G_CALLBACK(on_clicked), choice);
    }
}

static void on_menu_item_chosen(MuxChoice *choice, GVariant *position)
{
    choose_value(choice,
                 mux_field_get_nth_value(choice->field, (size_t)g_variant_get_int32(position)),
                 false);
}

static void fill_menu(GtkMenuButton *button, void *data)
{
    const MuxChoice *choice = data;
    g_autoptr(GMenu) menu = g_menu_new();
    for (size_t i = 0; i < choice->field->n_values; i++)
        mux_menu_append_choice(menu, mux_field_get_nth_value(choice->field, i)->label,
                               "choice.pick", g_variant_new_int32((int32_t)i));
    gtk_menu_button_set_menu_model(button, G_MENU_MODEL(menu));
}

/* Builds a menu button. A GtkDropDown is not used, because it cannot show "unknown" and takes
 * several times as long to build. */
static void build_menu(MuxChoice *choice, const char *name)
{
    g_autoptr(GSimpleActionGroup) group = g_simple_action_group_new();
    g_autoptr(GSimpleAction) pick = choice->pick =
        g_simple_action_new_stateful("pick", G_VARIANT_TYPE_INT32, g_variant_new_int32(-1));
    g_signal_connect_swapped(pick, "activate", G_CALLBACK(on_menu_item_chosen), choice);
    g_action_map_add_action(G_ACTION_MAP(group), G_ACTION(pick));
    gtk_widget_insert_action_group(GTK_WIDGET(choice), "choice", G_ACTION_GROUP(group));
    choice->menu = g_object_new(GTK_TYPE_MENU_BUTTON, "label", "unknown", NULL);
    add_control(choice, GTK_WIDGET(choice->menu), name);
    mux_menu_button_set_accessible_name(choice->menu, name);
    gtk_menu_button_set_create_popup_func(choice->menu, fill_menu, choice, NULL);
}

static void on_slider_moved(MuxChoice *choice)
{
    const MuxValue *value =
        mux_field_get_nth_value(choice->field, (size_t)lround(gtk_range_get_value(choice->slider)));
    if (value != choice->value)
        choose_value(choice, value, true);
}

/* Makes the slider ignore the mouse wheel, so that scrolling the page never writes to the chip. */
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
    const double last = (double)(choice->field->n_values - 1);
    choice->slider = GTK_RANGE(add_control(
        choice, gtk_scale_new_with_range(GTK_ORIENTATION_HORIZONTAL, 0, last, 1), name));
    gtk_range_set_round_digits(choice->slider, 0);
    ignore_wheel(GTK_WIDGET(choice->slider));
    g_signal_connect_swapped(choice->slider, "value-changed", G_CALLBACK(on_slider_moved), choice);
}

static void on_value_typed(MuxChoice *choice, const char *text)
{
    g_autoptr(GError) error = NULL;
    g_autoptr(GPtrArray) notes = g_ptr_array_new_with_free_func(g_free);
    const MuxValue *value =
        mux_settings_parse_typed_number(choice->field, NULL, text, notes, &error);
    if (!value) {
        g_signal_emit_by_name(choice, "refused", error);
        return;
    }
    for (size_t i = 0; i < notes->len; i++)
        g_signal_emit_by_name(choice, "rounded", notes->pdata[i]);
    choose_value(choice, value, false);
}

static char *describe_entry_value(const MuxField *field, const MuxValue *value)
{
    if (!value)
        return g_strdup("?");
    return mux_field_get_quantity(field) ? mux_quantity_describe(field, value)
                                         : g_strdup(value->label);
}

static void build_entry(MuxChoice *choice, const char *name)
{
    const size_t last = choice->field->n_values - 1;
    const size_t samples[] = { 0, 1, 2, last / 2, last - 1, last };
    glong chars = 0;
    for (size_t i = 0; i < G_N_ELEMENTS(samples); i++) {
        const MuxValue *sample = mux_field_get_nth_value(choice->field, MIN(samples[i], last));
        g_autofree char *text = describe_entry_value(choice->field, sample);
        chars = MAX(chars, g_utf8_strlen(text, -1));
    }
    choice->entry = add_control(choice, mux_value_entry_new(), name);
    g_object_set(choice->entry, "width-chars", (int)chars, "max-width-chars", (int)chars, "xalign",
                 1.0, NULL);
    g_signal_connect_swapped(choice->entry, "typed", G_CALLBACK(on_value_typed), choice);
}

static void show_chosen_value_in_menu_button(MuxChoice *choice, const char *label, int32_t position)
{
    if (g_str_equal(label, gtk_menu_button_get_label(choice->menu)))
        return;
    gtk_menu_button_set_label(choice->menu, label);
    mux_widget_set_accessible_description(gtk_widget_get_first_child(GTK_WIDGET(choice->menu)),
                                          label);
    g_simple_action_set_state(choice->pick, g_variant_new_int32(position));
}

void mux_choice_set(MuxChoice *choice, const MuxValue *value)
{
    g_return_if_fail(MUX_IS_CHOICE(choice));
    const size_t position = value ? mux_field_get_index_of_value(choice->field, value) : 0;
    const bool changed = value != choice->value;
    choice->value = value;
    choice->updating = true;
    mux_widget_set_class(GTK_WIDGET(choice), "unknown", !value);
    if (choice->toggle && is_on(value) != gtk_switch_get_active(choice->toggle))
        gtk_switch_set_active(choice->toggle, is_on(value));
    for (size_t i = 0; i < MAX_BUTTONS && choice->buttons[i]; i++)
        gtk_toggle_button_set_active(GTK_TOGGLE_BUTTON(choice->buttons[i]), value && i == position);
    if (choice->menu)
        show_chosen_value_in_menu_button(choice, value ? value->label : "unknown",
                                         value ? (int32_t)position : -1);
    if (choice->slider)
        gtk_range_set_value(choice->slider, (double)position);
    if (choice->entry) {
        g_autofree char *text = describe_entry_value(choice->field, value);
        mux_value_entry_show(MUX_VALUE_ENTRY(choice->entry), text);
    }
    choice->updating = false;
    if (changed && mux_widget_is_hovered_or_focused(GTK_WIDGET(choice)))
        on_hover_or_focus_changed(choice);
}

static void mux_choice_class_init(MuxChoiceClass *class)
{
    g_signal_new("chosen", MUX_TYPE_CHOICE, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE, 2,
                 G_TYPE_POINTER, G_TYPE_BOOLEAN);
    g_signal_new("refused", MUX_TYPE_CHOICE, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE, 1,
                 G_TYPE_POINTER);
    g_signal_new("rounded", MUX_TYPE_CHOICE, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE, 1,
                 G_TYPE_STRING);
    g_signal_new("pointed", MUX_TYPE_CHOICE, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE,
                 0);
}

static void mux_choice_init(MuxChoice *choice)
{
    gtk_widget_add_css_class(GTK_WIDGET(choice), "choice");
}

GtkWidget *mux_choice_new(const MuxField *field, const char *name, size_t max_chars)
{
    g_return_val_if_fail(field && name, NULL);
    MuxChoice *choice = g_object_new(MUX_TYPE_CHOICE, NULL);
    const size_t count = field->n_values;
    choice->field = field;
    size_t chars = 0;
    for (size_t i = 0; i < MIN(count, MAX_BUTTONS); i++)
        chars += (size_t)g_utf8_strlen(mux_field_get_nth_value(field, i)->label, -1) + 2;
    if (mux_field_get_quantity(field)) {
        build_entry(choice, name);
    } else if (find_switch_value(field, true) && find_switch_value(field, false)) {
        build_switch(choice, name);
    } else if (count <= MAX_BUTTONS && chars <= max_chars) {
        build_buttons(choice, name);
    } else if (count <= (field->is_range ? MAX_BUTTONS : MAX_MENU_ITEMS)) {
        build_menu(choice, name);
    } else {
        if (field->is_range && count <= MAX_SLIDER_STEPS && max_chars >= SLIDER_CHARS)
            build_slider(choice, name);
        build_entry(choice, name);
    }
    return GTK_WIDGET(choice);
}

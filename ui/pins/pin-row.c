#include "pins/pin-row.h"

#include "common/widgets.h"
#include "model/pins.h"

struct _MuxPinRow {
    GtkBox parent;
    bool is_spare; /* true for a pin of the adapter that no board file names */
    GtkWidget *alarm, *buttons;
    GtkLabel *note, *reading;
    const char *value; /* the value that was last shown; from g_intern_string */
};

G_DEFINE_FINAL_TYPE(MuxPinRow, mux_pin_row, GTK_TYPE_BOX)

static void show_present_level_on_buttons(MuxPinRow *row)
{
    GtkWidget *button = gtk_widget_get_first_child(row->buttons);
    for (; button; button = gtk_widget_get_next_sibling(button)) {
        const char *value = g_object_get_data(G_OBJECT(button), "value");
        gtk_toggle_button_set_active(GTK_TOGGLE_BUTTON(button), g_strcmp0(value, row->value) == 0);
    }
}

static void on_clicked(GtkWidget *button, MuxPinRow *row)
{
    const char *setting = g_object_get_data(G_OBJECT(button), "setting");
    show_present_level_on_buttons(row);
    gtk_widget_activate_action(button, "win.set-pin", "s", setting);
}

static void add_button(MuxPinRow *row, const MuxBoard *board, const char *pin, const char *value)
{
    g_autofree char *label = g_strdup(value);
    label[0] = g_ascii_toupper(label[0]);
    GtkWidget *button = gtk_toggle_button_new_with_label(label);
    char *setting = g_strconcat(pin, "=", value, NULL);
    g_object_set_data_full(G_OBJECT(button), "setting", setting, g_free);
    g_object_set_data_full(G_OBJECT(button), "value", g_strdup(value), g_free);
    g_auto(GStrv) settings = mux_pins_list_settings_needed_to_set_pin(board, setting);
    g_autofree char *sent = g_strjoinv(" ", settings);
    g_autofree char *name = g_strdup_printf("Set %s %s", pin, value);
    mux_widget_set_accessible_name(button, name);
    gtk_accessible_reset_relation(GTK_ACCESSIBLE(button), GTK_ACCESSIBLE_RELATION_LABELLED_BY);
    mux_widget_set_accessible_description(button, sent);
    gtk_widget_set_tooltip_text(button, sent);
    mux_widget_set_class(button, "drives",
                         !g_str_equal(value, "off") && !g_str_equal(value, "input"));
    g_signal_connect_after(button, "clicked", G_CALLBACK(on_clicked), row);
    gtk_box_append(GTK_BOX(row->buttons), button);
}

/* Returns a note about a pin state that the row's buttons cannot show, or NULL. */
static const char *get_note_on_pin_state(const MuxPinRow *row, const MuxPinState *state)
{
    if (row->is_spare && state->is_input && state->level >= MUX_PIN_LOW)
        return state->level == MUX_PIN_HIGH ? "high" : "low";
    if (state->is_input)
        return NULL;
    if (state->level == MUX_PIN_UNKNOWN)
        return "unknown";
    if (state->level == MUX_PIN_UNSET)
        return row->is_spare ? NULL : "not set";
    return state->source < MUX_SOURCE_SENT ? "assumed" : NULL;
}

void mux_pin_row_show(MuxPinRow *row, const MuxPinState *state)
{
    g_return_if_fail(MUX_IS_PIN_ROW(row) && state);
    GtkWidget *widget = GTK_WIDGET(row);
    row->value = state->value;
    show_present_level_on_buttons(row);
    const char *note = get_note_on_pin_state(row, state);
    const bool has_reading = state->is_input && !row->is_spare;
    const bool is_known = state->level >= MUX_PIN_LOW;
    const char *value = has_reading && !is_known ? "not read" : state->value;
    mux_label_set_text_or_hide(row->note, note);
    mux_label_set_text_or_hide(row->reading, has_reading ? value : NULL);
    mux_widget_set_class(GTK_WIDGET(row->reading), "dim-label", !is_known);
    gtk_widget_set_visible(row->alarm, state->is_alarm);
    mux_widget_set_class(widget, "alarm", state->is_alarm);
    mux_widget_set_class(widget, "unset", !is_known && !row->is_spare);
    mux_widget_set_class(widget, "assumed", state->source < MUX_SOURCE_SENT);

    g_autoptr(GString) name = g_string_new(NULL);
    g_string_printf(name, "Pin %s: %s", state->name, value);
    if (note && is_known)
        g_string_append_printf(name, ", %s", note);
    if (state->is_alarm)
        g_string_append(name, ", alarm");
    mux_widget_set_accessible_name(widget, name->str);
}

static void mux_pin_row_class_init(MuxPinRowClass *class)
{
    gtk_widget_class_set_accessible_role(GTK_WIDGET_CLASS(class), GTK_ACCESSIBLE_ROLE_GROUP);
}

static void mux_pin_row_init(MuxPinRow *row)
{
    gtk_widget_set_css_classes(GTK_WIDGET(row), (const char *[]){ "signal", "pin", NULL });
    row->alarm = gtk_image_new_from_icon_name("dialog-warning-symbolic");
    row->note = GTK_LABEL(mux_label_new(NULL, "time"));
    row->reading = GTK_LABEL(mux_label_new(NULL, "numeric"));
    row->buttons = g_object_new(GTK_TYPE_BOX, "valign", GTK_ALIGN_CENTER, NULL);
    gtk_widget_set_css_classes(row->buttons, (const char *[]){ "choice", "linked", NULL });
}

GtkWidget *mux_pin_row_new(const MuxBoardView *view, size_t index)
{
    g_return_val_if_fail(view && index < view->pins->len, NULL);
    const MuxBoard *board = view->board;
    const MuxPinState *state = &g_array_index(view->pins, MuxPinState, index);
    const MuxBoardPin *pin = index < board->pins->len ? board->pins->pdata[index] : NULL;
    MuxPinRow *row = g_object_new(MUX_TYPE_PIN_ROW, "spacing", 5, NULL);
    row->is_spare = !pin;
    g_autofree char *about = pin ? mux_pins_describe(pin) : NULL;
    GtkWidget *name = mux_label_new(state->name, NULL);
    g_object_set(name, "hexpand", TRUE, "ellipsize", PANGO_ELLIPSIZE_MIDDLE, "max-width-chars", 1,
                 "tooltip-text", about, NULL);
    if (!pin) {
        for (MuxDrive drive = MUX_DRIVE_INPUT; drive <= MUX_DRIVE_HIGH; drive++)
            add_button(row, board, state->name, mux_drive_name(drive));
    } else if (!pin->is_input) {
        add_button(row, board, state->name, "off");
        add_button(row, board, state->name, "on");
    }
    gtk_widget_set_visible(row->buttons, !pin || !pin->is_input);
    GtkBox *box = GTK_BOX(row);
    gtk_box_append(box, row->alarm);
    gtk_box_append(box, name);
    gtk_box_append(box, GTK_WIDGET(row->note));
    gtk_box_append(box, row->buttons);
    gtk_box_append(box, GTK_WIDGET(row->reading));
    return GTK_WIDGET(row);
}

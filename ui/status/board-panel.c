#include "status/board-panel.h"

#include "common/choice.h"
#include "common/widgets.h"

#define ROW_CHARS 27

struct _MuxBoardPanel {
    GtkBox parent;
    GtkWidget *scroller, *knobs;
    GtkToggleButton *refuse;

    MuxSession *session;
    const MuxField *first; /* tells one chip's knobs from another's */
};

G_DEFINE_FINAL_TYPE(MuxBoardPanel, mux_board_panel, GTK_TYPE_BOX)

static void on_chosen(MuxBoardPanel *panel, const MuxValue *value, GObject *choice)
{
    mux_session_turn_knob(panel->session, g_object_get_data(choice, "knob"), value);
}

static void add_knob(MuxBoardPanel *panel, const MuxKnob *knob)
{
    g_autofree char *name = g_strdup_printf("Simulated %s", knob->label);
    GtkWidget *choice =
        mux_choice_new(knob->field, name, ROW_CHARS - MIN(strlen(knob->label), ROW_CHARS));
    g_object_set_data_full(G_OBJECT(choice), "knob", g_strdup(knob->id), g_free);
    g_signal_connect_swapped(choice, "chosen", G_CALLBACK(on_chosen), panel);
    GtkWidget *row = gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 6);
    gtk_widget_add_css_class(row, "setting");
    GtkWidget *label = mux_label_new(knob->label, NULL);
    g_object_set(label, "hexpand", TRUE, "ellipsize", PANGO_ELLIPSIZE_END, "max-width-chars", 1,
                 "tooltip-text", knob->label, NULL);
    gtk_box_append(GTK_BOX(row), label);
    gtk_box_append(GTK_BOX(row), choice);
    gtk_box_append(GTK_BOX(panel->knobs), row);
}

static void update(MuxBoardPanel *panel)
{
    const MuxLink *link = mux_session_get_link(panel->session);
    const MuxUnit *unit = mux_session_get_selected(panel->session);
    const GArray *knobs = unit && unit->knobs && unit->knobs->len ? unit->knobs : NULL;
    gtk_widget_set_visible(GTK_WIDGET(panel),
                           link->simulated && mux_session_can_write(panel->session));
    gtk_widget_set_visible(panel->scroller, knobs != NULL);
    gtk_toggle_button_set_active(panel->refuse, link->refusal > 0);

    const MuxField *first = knobs ? g_array_index(knobs, MuxKnob, 0).field : NULL;
    if (first != panel->first) {
        panel->first = first;
        mux_widget_clear(panel->knobs);
        for (size_t i = 0; knobs && i < knobs->len; i++)
            add_knob(panel, &g_array_index(knobs, MuxKnob, i));
    }
    GtkWidget *row = gtk_widget_get_first_child(panel->knobs);
    for (size_t i = 0; knobs && row && i < knobs->len; i++, row = gtk_widget_get_next_sibling(row))
        mux_choice_set(MUX_CHOICE(gtk_widget_get_last_child(row)),
                       g_array_index(knobs, MuxKnob, i).value);
}

static void on_refuse(MuxBoardPanel *panel)
{
    mux_session_refuse_byte(panel->session, mux_session_get_link(panel->session)->refusal ? 0 : 1);
}

static void on_cycle(MuxBoardPanel *panel)
{
    mux_session_cycle_power(panel->session);
}

static void mux_board_panel_class_init(MuxBoardPanelClass *class)
{
    GtkWidgetClass *widget = GTK_WIDGET_CLASS(class);
    gtk_widget_class_set_template_from_resource(widget, MUX_RESOURCE("status/board-panel.ui"));
    gtk_widget_class_bind_template_child(widget, MuxBoardPanel, scroller);
    gtk_widget_class_bind_template_child(widget, MuxBoardPanel, knobs);
    gtk_widget_class_bind_template_child(widget, MuxBoardPanel, refuse);
    gtk_widget_class_bind_template_callback(widget, on_refuse);
    gtk_widget_class_bind_template_callback(widget, on_cycle);
}

static void mux_board_panel_init(MuxBoardPanel *panel)
{
    gtk_widget_init_template(GTK_WIDGET(panel));
}

GtkWidget *mux_board_panel_new(MuxSession *session)
{
    MuxBoardPanel *panel = g_object_new(MUX_TYPE_BOARD_PANEL, NULL);
    panel->session = session;
    mux_widget_follow(panel, session, "changed", G_CALLBACK(update));
    return GTK_WIDGET(panel);
}

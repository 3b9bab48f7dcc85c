#include "pins/sim-pin-panel.h"

#include "common/interaction.h"
#include "common/widgets.h"

#define MUX_TYPE_SIM_PIN_PANEL (mux_sim_pin_panel_get_type())
G_DECLARE_FINAL_TYPE(MuxSimPinPanel, mux_sim_pin_panel, MUX, SIM_PIN_PANEL, GtkBox)

struct _MuxSimPinPanel {
    GtkBox parent;
    MuxSimControls *controls;
    GtkWidget *rows;
    bool is_updating;
};

G_DEFINE_FINAL_TYPE(MuxSimPinPanel, mux_sim_pin_panel, GTK_TYPE_BOX)

static void on_switched(GtkSwitch *toggle, GParamSpec *spec, MuxSimPinPanel *self)
{
    const char *name = gtk_widget_get_name(gtk_widget_get_parent(GTK_WIDGET(toggle)));
    if (!self->is_updating)
        mux_sim_controls_set_pin(self->controls, name, gtk_switch_get_active(toggle));
}

static void add_row(MuxSimPinPanel *self, const char *pin)
{
    GtkWidget *label = mux_label_new(pin, NULL);
    g_object_set(label, "hexpand", TRUE, "ellipsize", PANGO_ELLIPSIZE_MIDDLE, "max-width-chars", 1,
                 NULL);
    GtkWidget *toggle = g_object_new(GTK_TYPE_SWITCH, "valign", GTK_ALIGN_CENTER, NULL);
    g_autofree char *name = g_strconcat("Simulated ", pin, NULL);
    mux_widget_set_accessible_name(toggle, name);
    g_signal_connect(toggle, "notify::active", G_CALLBACK(on_switched), self);
    GtkWidget *row = g_object_new(GTK_TYPE_BOX, "name", pin, "spacing", 6, NULL);
    gtk_widget_add_css_class(row, "signal");
    gtk_box_append(GTK_BOX(row), label);
    gtk_box_append(GTK_BOX(row), toggle);
    gtk_box_append(GTK_BOX(self->rows), row);
}

static bool has_rows_for(const MuxSimPinPanel *self, const GArray *pins)
{
    GtkWidget *row = gtk_widget_get_first_child(self->rows);
    for (guint i = 0; i < pins->len; i++, row = gtk_widget_get_next_sibling(row)) {
        if (!row || !g_str_equal(gtk_widget_get_name(row), g_array_index(pins, MuxSimPin, i).name))
            return false;
    }
    return !row;
}

static void update_panel(MuxSimPinPanel *self)
{
    const GArray *pins = mux_sim_controls_get_pins(self->controls);
    if (!has_rows_for(self, pins)) {
        if (mux_interaction_defer_if_user_is_busy(self->rows, G_CALLBACK(update_panel), self))
            return;
        mux_widget_clear(self->rows);
        for (guint i = 0; i < pins->len; i++)
            add_row(self, g_array_index(pins, MuxSimPin, i).name);
    }
    gtk_widget_set_visible(GTK_WIDGET(self), pins->len > 0);
    self->is_updating = true;
    GtkWidget *row = gtk_widget_get_first_child(self->rows);
    for (guint i = 0; row; i++, row = gtk_widget_get_next_sibling(row))
        gtk_switch_set_active(GTK_SWITCH(gtk_widget_get_last_child(row)),
                              g_str_equal(g_array_index(pins, MuxSimPin, i).value, "on"));
    self->is_updating = false;
}

static void mux_sim_pin_panel_class_init(MuxSimPinPanelClass *class)
{
}

static void mux_sim_pin_panel_init(MuxSimPinPanel *self)
{
    self->rows = gtk_box_new(GTK_ORIENTATION_VERTICAL, 0);
    gtk_orientable_set_orientation(GTK_ORIENTABLE(self), GTK_ORIENTATION_VERTICAL);
    gtk_box_append(GTK_BOX(self), mux_label_new("Simulated input pins", "block-title"));
    gtk_box_append(GTK_BOX(self), self->rows);
}

GtkWidget *mux_sim_pin_panel_new(MuxSimControls *controls)
{
    g_return_val_if_fail(MUX_IS_SIM_CONTROLS(controls), NULL);
    MuxSimPinPanel *self = g_object_new(MUX_TYPE_SIM_PIN_PANEL, NULL);
    self->controls = controls;
    mux_widget_update_now_and_on_signal(self, controls, "notify::pins", G_CALLBACK(update_panel));
    return GTK_WIDGET(self);
}

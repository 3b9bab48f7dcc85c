#include "status/sim-inputs.h"

#include "bench/simulator.h"
#include "common/choice.h"
#include "common/interaction.h"
#include "common/widgets.h"

#define ROW_CHARS 27
#define ROW_HEIGHT 27
#define MIN_ROWS 2
#define MAX_ROWS 7

struct _MuxSimInputs {
    GtkBox parent;
    MuxDeviceModel *model;
    MuxSimControls *controls;
    GtkWidget *scroller, *rows;
    /* the field of the first row; if it changes, the chip type has changed */
    const MuxField *first;
};

G_DEFINE_FINAL_TYPE(MuxSimInputs, mux_sim_inputs, GTK_TYPE_BOX)

static void on_value_chosen(MuxSimInputs *self, const MuxValue *value, gboolean dragged,
                            GObject *choice)
{
    mux_sim_controls_set_input(self->controls, g_object_get_data(choice, "input"), value);
}

static void add_row(MuxSimInputs *self, const MuxSimInput *input)
{
    g_autofree char *name = g_strdup_printf("Simulated %s", input->label);
    GtkWidget *choice =
        mux_choice_new(input->field, name, ROW_CHARS - CLAMP(strlen(input->label), 8, ROW_CHARS));
    g_object_set_data_full(G_OBJECT(choice), "input", g_strdup(input->id), g_free);
    g_signal_connect_swapped(choice, "chosen", G_CALLBACK(on_value_chosen), self);
    g_signal_connect_swapped(choice, "rounded", G_CALLBACK(mux_device_model_show_input_note),
                             self->model);
    g_signal_connect_swapped(choice, "refused", G_CALLBACK(mux_device_model_show_input_error),
                             self->model);
    GtkWidget *row = gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 6);
    gtk_widget_add_css_class(row, "setting");
    gtk_box_append(GTK_BOX(row), mux_caption_new(input->label, NULL, ROW_CHARS / 2));
    gtk_box_append(GTK_BOX(row), choice);
    gtk_box_append(GTK_BOX(self->rows), row);
}

static void update_panel(MuxSimInputs *self)
{
    const GArray *inputs = mux_sim_controls_get_inputs(self->controls);
    const MuxField *first = inputs->len ? g_array_index(inputs, MuxSimInput, 0).field : NULL;
    if (first != self->first &&
        mux_interaction_defer_if_user_is_busy(self->rows, G_CALLBACK(update_panel), self))
        return;
    gtk_widget_set_visible(GTK_WIDGET(self), first != NULL);
    if (first != self->first) {
        self->first = first;
        gtk_widget_set_size_request(self->scroller, -1,
                                    ROW_HEIGHT * (int)MIN(inputs->len, MIN_ROWS));
        mux_widget_clear(self->rows);
        for (size_t i = 0; i < inputs->len; i++)
            add_row(self, &g_array_index(inputs, MuxSimInput, i));
    }
    GtkWidget *row = gtk_widget_get_first_child(self->rows);
    for (size_t i = 0; row && i < inputs->len; i++, row = gtk_widget_get_next_sibling(row))
        mux_choice_set(MUX_CHOICE(gtk_widget_get_last_child(row)),
                       g_array_index(inputs, MuxSimInput, i).value);
}

static void mux_sim_inputs_class_init(MuxSimInputsClass *class)
{
    gtk_widget_class_set_css_name(GTK_WIDGET_CLASS(class), "siminputs");
}

static void mux_sim_inputs_init(MuxSimInputs *self)
{
    self->rows = gtk_box_new(GTK_ORIENTATION_VERTICAL, 0);
    self->scroller = mux_scroller_new(self->rows);
    g_object_set(self->scroller, "propagate-natural-height", TRUE, "max-content-height",
                 ROW_HEIGHT * MAX_ROWS, NULL);
    gtk_orientable_set_orientation(GTK_ORIENTABLE(self), GTK_ORIENTATION_VERTICAL);
    gtk_box_append(GTK_BOX(self), mux_label_new("Simulated inputs", "block-title"));
    gtk_box_append(GTK_BOX(self), self->scroller);
}

GtkWidget *mux_sim_inputs_new(MuxDeviceModel *model, MuxSimControls *controls)
{
    g_return_val_if_fail(MUX_IS_DEVICE_MODEL(model) && MUX_IS_SIM_CONTROLS(controls), NULL);
    MuxSimInputs *self = g_object_new(MUX_TYPE_SIM_INPUTS, NULL);
    self->model = model;
    self->controls = controls;
    mux_widget_update_now_and_on_signal(self, controls, "notify::inputs", G_CALLBACK(update_panel));
    return GTK_WIDGET(self);
}

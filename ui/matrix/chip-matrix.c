#include "matrix/chip-matrix.h"

#include "chip/route.h"
#include "common/hint.h"
#include "common/widgets.h"
#include "matrix/crosspoint.h"

/* Updates the matrix from the model. In each row, it updates the output widget first, because the
 * crosspoints' appearance depends on it. */
static void update_matrix(GtkWidget *matrix)
{
    for (GtkWidget *end = gtk_widget_get_first_child(matrix); end;
         end = gtk_widget_get_next_sibling(end)) {
        if (!MUX_IS_OUTPUT(end))
            continue;
        mux_output_update(MUX_OUTPUT(end));
        for (GtkWidget *cell = gtk_widget_get_prev_sibling(end); MUX_IS_CROSSPOINT_BUTTON(cell);
             cell = gtk_widget_get_prev_sibling(cell))
            mux_crosspoint_button_update(MUX_CROSSPOINT_BUTTON(cell), MUX_OUTPUT(end));
    }
}

static void add_row(MuxMatrix *matrix, MuxDeviceModel *model, const MuxField *route)
{
    const MuxBlock *block = route->block;
    g_autofree GtkWidget **cells = g_new0(GtkWidget *, block->n_inputs);
    for (size_t i = 0; i < block->n_inputs; i++) {
        const MuxCrosspoint *crosspoint = mux_route_find_crosspoint(route, &block->inputs[i]);
        if (!crosspoint)
            continue;
        cells[i] = mux_crosspoint_button_new(model, crosspoint);
        if (crosspoint->gain)
            mux_matrix_make_room_for_gains(matrix);
    }
    g_autofree char *name =
        mux_hint_add_star_if_uncertain(mux_device_model_name_field(model, route), route->certainty);
    GtkWidget *label =
        mux_matrix_add_row(matrix, name, cells, block->n_inputs, mux_output_new(model, route));
    mux_hint_attach(label, model, route);
    const char *targets = mux_device_model_get_wired_targets(model, route);
    if (!targets)
        return;
    g_autofree char *markup = g_markup_printf_escaped(
        "%s <span size='smaller' alpha='75%%'><i>→ %s</i></span>", name, targets);
    gtk_label_set_markup(GTK_LABEL(label), markup);
}

static MuxInputs *new_inputs(MuxDeviceModel *model, const MuxBlock *block)
{
    MuxInputs *inputs = mux_inputs_new();
    for (size_t i = 0; i < block->n_inputs; i++) {
        const MuxInput *input = &block->inputs[i];
        g_autofree char *label = mux_hint_add_star_if_uncertain(
            mux_device_model_name_input(model, input), input->certainty);
        mux_inputs_add(inputs, label, mux_device_model_get_wired_source(model, input),
                       input->kind == MUX_KIND_NONE ? NULL : input->group);
    }
    return inputs;
}

static void add_block(MuxMatrix *matrix, MuxDeviceModel *model, const MuxChip *chip,
                      const MuxBlock *block)
{
    bool has_rows = false;
    for (size_t i = 0; i < chip->n_fields; i++) {
        if (chip->fields[i].block != block)
            continue;
        add_row(matrix, model, &chip->fields[i]);
        has_rows = true;
    }
    if (has_rows)
        mux_matrix_group_rows_under_headings(matrix, chip->n_blocks > 1 ? block->label : "",
                                             new_inputs(model, block));
}

GtkWidget *mux_chip_matrix_new(MuxDeviceModel *model, GtkWidget *settings)
{
    g_return_val_if_fail(MUX_IS_DEVICE_MODEL(model) && GTK_IS_WIDGET(settings), NULL);
    MuxMatrix *matrix = mux_matrix_new(settings);
    const MuxChip *chip = mux_device_model_get_shown_device(model)->chip;
    for (size_t i = 0; i < chip->n_blocks; i++)
        add_block(matrix, model, chip, &chip->blocks[i]);
    mux_widget_update_on_signal_while_shown(matrix, model, "changed", G_CALLBACK(update_matrix));
    return GTK_WIDGET(matrix);
}

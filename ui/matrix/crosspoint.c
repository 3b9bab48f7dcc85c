#include "matrix/crosspoint.h"

#include "chip/route.h"
#include "common/hint.h"
#include "common/widgets.h"

struct _MuxCrosspointButton {
    MuxCell parent;
    MuxDeviceModel *model;
    const MuxCrosspoint *crosspoint;
};

G_DEFINE_FINAL_TYPE(MuxCrosspointButton, mux_crosspoint_button, MUX_TYPE_CELL)

static char *name_route(const MuxCrosspointButton *button, const char *joint)
{
    const MuxCrosspoint *crosspoint = button->crosspoint;
    return g_strconcat(mux_device_model_name_field(button->model, crosspoint->make.field), joint,
                       mux_device_model_name_input(button->model, crosspoint->input), NULL);
}

static MuxPatch *make_patch(const MuxCrosspointButton *button, bool unblock)
{
    const MuxState *outcome = mux_device_model_get_expected_state(button->model);
    MuxPatch *patch = mux_patch_new(mux_state_get_chip(outcome));
    mux_patch_set(patch, unblock
                             ? button->crosspoint->make
                             : mux_crosspoint_get_setting_for_click(button->crosspoint, outcome));
    if (unblock)
        mux_patch_add_settings_that_clear_blockers(patch, outcome);
    return patch;
}

static void update_hint(MuxCrosspointButton *button)
{
    if (!mux_widget_is_hovered_or_focused(GTK_WIDGET(button))) {
        mux_device_model_set_hint(button->model, NULL);
        return;
    }
    const MuxInput *input = button->crosspoint->input;
    g_autoptr(MuxPatch) patch = make_patch(button, false), whole = make_patch(button, true);
    g_autofree char *name = name_route(button, " from ");
    g_autofree char *title = mux_cell_make_title(MUX_CELL(button), name);
    g_autoptr(GString) first = g_string_new(NULL);
    if (mux_patch_count(whole) > 1)
        g_string_append(first, "Shift+click also turns the output on.");
    const char *source = mux_device_model_get_wired_source(button->model, input);
    if (source)
        g_string_append_printf(first, " The input is fed by %s.", source);
    if (input->certainty != MUX_CERTAINTY_DOCUMENTED)
        g_string_append(first, " * The datasheet is unclear about this input.");
    if (input->help)
        g_string_append_printf(first, " %s", input->help);
    if (input->pins)
        g_string_append_printf(first, " Input pins: %s.", input->pins);
    const MuxField *route = button->crosspoint->make.field;
    if (route->certainty != MUX_CERTAINTY_DOCUMENTED)
        g_string_append(first, " * The datasheet is unclear about this output.");
    mux_device_model_set_hint(button->model, &(MuxHint){ .title = title,
                                                         .help = g_strchug(first->str),
                                                         .patch = patch,
                                                         .field = route });
}

static void request_change(MuxCrosspointButton *button, bool unblock)
{
    g_autoptr(MuxPatch) patch = make_patch(button, unblock);
    const bool breaks = mux_patch_nth(patch, 0).op == MUX_REMOVE && !unblock;
    const bool is_set = button->crosspoint->make.field->is_set;
    g_autofree char *title = name_route(button, breaks ? ": remove " : is_set ? ": add " : ": ");
    mux_device_model_request_patch(button->model, patch, title, 0);
}

static void request_route_and_unblock(MuxCell *cell)
{
    request_change(MUX_CROSSPOINT_BUTTON(cell), true);
}

static char *format_cell_text(MuxCell *cell)
{
    return mux_setting_format(MUX_CROSSPOINT_BUTTON(cell)->crosspoint->make);
}

static void clicked(GtkButton *button)
{
    request_change(MUX_CROSSPOINT_BUTTON(button), false);
}

void mux_crosspoint_button_update(MuxCrosspointButton *button, MuxOutput *output)
{
    g_return_if_fail(MUX_IS_CROSSPOINT_BUTTON(button));
    const MuxCrosspoint *crosspoint = button->crosspoint;
    const MuxState *state = mux_device_model_get_state(button->model);
    const MuxMark mark = mux_device_model_get_crosspoint_mark(button->model, crosspoint);
    const bool made = mux_crosspoint_is_on(crosspoint, state) == MUX_YES;
    const MuxCrosspointAppearance appearance = {
        .mark = mark,
        .made = made,
        .off = made && mux_output_may_block_input(output, crosspoint->input),
        .muted = made && mux_output_is_muted(output),
        .exception = mux_device_model_should_draw_source_icon(button->model, mark),
        .gain = made && crosspoint->gain ? mux_state_get_value(state, crosspoint->gain) : NULL,
    };
    if (mux_cell_set_appearance_and_test_changed(MUX_CELL(button), &appearance) &&
        mux_widget_is_hovered_or_focused(GTK_WIDGET(button)))
        update_hint(button);
}

static void mux_crosspoint_button_class_init(MuxCrosspointButtonClass *class)
{
    GTK_BUTTON_CLASS(class)->clicked = clicked;
    MUX_CELL_CLASS(class)->format = format_cell_text;
    MUX_CELL_CLASS(class)->unblock = request_route_and_unblock;
}

static void mux_crosspoint_button_init(MuxCrosspointButton *button)
{
    mux_widget_on_hover_or_focus_changed(GTK_WIDGET(button), G_CALLBACK(update_hint), button);
}

GtkWidget *mux_crosspoint_button_new(MuxDeviceModel *model, const MuxCrosspoint *crosspoint)
{
    g_return_val_if_fail(MUX_IS_DEVICE_MODEL(model) && crosspoint, NULL);
    MuxCrosspointButton *button = g_object_new(MUX_TYPE_CROSSPOINT_BUTTON, NULL);
    button->model = model;
    button->crosspoint = crosspoint;
    g_autofree char *name = name_route(button, " from ");
    mux_widget_set_accessible_name(GTK_WIDGET(button), name);
    return GTK_WIDGET(button);
}

#include "board/route-cell.h"

#include "board/signal-text.h"
#include "common/widgets.h"
#include "dialogs/question.h"

struct _MuxRouteCell {
    MuxCell parent;
    MuxBoardModel *model;
    char *text, *name;
};

G_DEFINE_FINAL_TYPE(MuxRouteCell, mux_route_cell, MUX_TYPE_CELL)

bool mux_route_cell_get_route(MuxRouteCell *self, MuxBoardRoute *route)
{
    g_return_val_if_fail(MUX_IS_ROUTE_CELL(self) && route, false);
    return mux_board_parse_route(mux_board_model_get_board(self->model), self->text, route, NULL);
}

char *mux_route_cell_make_title(MuxRouteCell *self)
{
    g_return_val_if_fail(MUX_IS_ROUTE_CELL(self), NULL);
    return mux_cell_make_title(MUX_CELL(self), self->name);
}

const char *mux_route_cell_get_text(MuxRouteCell *self)
{
    g_return_val_if_fail(MUX_IS_ROUTE_CELL(self), NULL);
    return self->text;
}

static void on_route_confirmed(MuxBoardModel *model, const char *response, GObject *dialog)
{
    const char *text = g_object_get_data(dialog, "route");
    mux_board_model_send_or_stage_routes(model, (const char *const[]){ text, NULL }, true);
}

static void ask_before_changing_other_outputs(MuxRouteCell *self, const MuxRoutePlan *plan)
{
    g_autofree char *effects = mux_signal_text_describe_disturbed(self->model, plan);
    g_autofree char *body = g_strdup_printf(
        "The board has no free path for %s. With this route, %s.", self->name, effects);
    GtkWindow *window = GTK_WINDOW(gtk_widget_get_root(GTK_WIDGET(self)));
    AdwMessageDialog *dialog = mux_question_show(
        window, plan->disturbed->len == 1 ? "Change Another Output?" : "Change Other Outputs?",
        body, "_Route Anyway");
    g_object_set_data_full(G_OBJECT(dialog), "route", g_strdup(self->text), g_free);
    g_signal_connect_object(dialog, "response::agree", G_CALLBACK(on_route_confirmed), self->model,
                            G_CONNECT_SWAPPED);
}

static void clicked(GtkButton *button)
{
    MuxRouteCell *self = MUX_ROUTE_CELL(button);
    MuxBoardRoute route;
    const bool can_plan =
        mux_board_model_is_editable(self->model) && mux_route_cell_get_route(self, &route);
    g_autoptr(MuxRoutePlan) plan = can_plan ? mux_board_model_plan(self->model, route, NULL) : NULL;
    /* Use a copy of the text. The request may rebuild the matrix, which destroys this cell and its
     * text. */
    g_autofree char *text = g_strdup(self->text);
    if (plan && plan->disturbed->len)
        ask_before_changing_other_outputs(self, plan);
    else
        mux_board_model_send_or_stage_routes(self->model, (const char *const[]){ text, NULL },
                                             false);
}

static char *format_cell_text(MuxCell *cell)
{
    return g_strdup(MUX_ROUTE_CELL(cell)->text);
}

static void finalize(GObject *object)
{
    g_free(MUX_ROUTE_CELL(object)->text);
    g_free(MUX_ROUTE_CELL(object)->name);
    G_OBJECT_CLASS(mux_route_cell_parent_class)->finalize(object);
}

static void mux_route_cell_class_init(MuxRouteCellClass *class)
{
    G_OBJECT_CLASS(class)->finalize = finalize;
    GTK_BUTTON_CLASS(class)->clicked = clicked;
    MUX_CELL_CLASS(class)->format = format_cell_text;
}

static void mux_route_cell_init(MuxRouteCell *self)
{
}

GtkWidget *mux_route_cell_new(MuxBoardModel *model, MuxBoardRoute route)
{
    g_return_val_if_fail(MUX_IS_BOARD_MODEL(model) && route.output, NULL);
    MuxRouteCell *self = g_object_new(MUX_TYPE_ROUTE_CELL, NULL);
    self->model = model;
    self->text =
        g_strconcat(route.output->name, "=", route.input ? route.input->name : "none", NULL);
    self->name =
        g_strconcat(route.output->label, " from ", route.input ? route.input->label : "none", NULL);
    mux_widget_set_accessible_name(GTK_WIDGET(self), self->name);
    return GTK_WIDGET(self);
}

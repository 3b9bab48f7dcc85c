#include "matrix/crosspoint.h"

#include "common/paint.h"
#include "common/widgets.h"

struct _MuxCrosspoint {
    GtkButton parent;
    MuxSession *session;
    MuxSetting route;
    MuxMark mark;
    MuxKind kind;
};

G_DEFINE_FINAL_TYPE(MuxCrosspoint, mux_crosspoint, GTK_TYPE_BUTTON)

static void snapshot(GtkWidget *widget, GtkSnapshot *snapshot)
{
    const MuxCrosspoint *crosspoint = MUX_CROSSPOINT(widget);
    const float side = (float)gtk_widget_get_width(widget);
    cairo_t *cr = gtk_snapshot_append_cairo(snapshot, &GRAPHENE_RECT_INIT(0, 0, side, side));
    const GdkRGBA tint = mux_paint_kind(crosspoint->kind);
    mux_paint_mark(widget, cr, crosspoint->mark, &tint, side / 2, side / 2, MIN(side - 6, 24));
    cairo_destroy(cr);
}

static char *name_route(const MuxCrosspoint *crosspoint)
{
    const MuxView *view = mux_session_get_view(crosspoint->session);
    return g_strdup_printf("%s from %s", mux_view_get_field_label(view, crosspoint->route.field),
                           mux_view_get_value_label(view, crosspoint->route.value));
}

static char *explain(const MuxCrosspoint *crosspoint)
{
    if (crosspoint->mark != MUX_MARK_BLOCKED)
        return g_strdup(mux_mark_get_meaning(crosspoint->mark));
    MuxRoute route;
    mux_route_trace(crosspoint->route.field,
                    &mux_session_get_view(crosspoint->session)->device.state, &route);
    g_autofree char *causes = mux_route_describe_causes(&route);
    return g_strdup_printf("Selected, but %s", causes);
}

static gboolean query_tooltip(GtkWidget *widget, int x, int y, gboolean keyboard, GtkTooltip *tip)
{
    const MuxCrosspoint *crosspoint = MUX_CROSSPOINT(widget);
    const MuxSetting route = crosspoint->route;
    const bool guessed = route.field->certainty != MUX_CERTAINTY_DOCUMENTED ||
                         route.value->input->certainty != MUX_CERTAINTY_DOCUMENTED;
    g_autofree char *name = name_route(crosspoint);
    g_autofree char *why = explain(crosspoint);
    g_autofree char *text = g_markup_printf_escaped(
        "<b>%s</b>: %s\n<tt>%s=%s</tt>\n%s%s", name, mux_mark_get_name(crosspoint->mark),
        route.field->id, route.value->id, why,
        guessed ? "\n* The datasheet does not settle this route" : "");
    gtk_tooltip_set_markup(tip, text);
    return TRUE;
}

static void describe(MuxCrosspoint *crosspoint)
{
    const MuxMark mark = crosspoint->mark;
    const bool made = mark == MUX_MARK_ASSUMED || mark == MUX_MARK_SENT || mark == MUX_MARK_READ ||
                      mark == MUX_MARK_BLOCKED;
    g_autofree char *text = g_strdup_printf(
        "%s=%s%s%s", crosspoint->route.field->id, crosspoint->route.value->id,
        mark == MUX_MARK_FREE ? "" : " # ", mark == MUX_MARK_FREE ? "" : mux_mark_get_name(mark));
    mux_widget_set_description(GTK_WIDGET(crosspoint), text);
    gtk_accessible_update_state(GTK_ACCESSIBLE(crosspoint), GTK_ACCESSIBLE_STATE_PRESSED, made, -1);
}

static void clicked(GtkButton *button)
{
    const MuxCrosspoint *crosspoint = MUX_CROSSPOINT(button);
    mux_session_set(crosspoint->session, crosspoint->route);
}

static void mux_crosspoint_class_init(MuxCrosspointClass *class)
{
    GtkWidgetClass *widget = GTK_WIDGET_CLASS(class);
    widget->snapshot = snapshot;
    widget->query_tooltip = query_tooltip;
    GTK_BUTTON_CLASS(class)->clicked = clicked;
    gtk_widget_class_set_css_name(widget, "crosspoint");
}

static void mux_crosspoint_init(MuxCrosspoint *crosspoint)
{
    crosspoint->mark = MUX_MARK_FREE;
    gtk_widget_set_has_tooltip(GTK_WIDGET(crosspoint), TRUE);
}

GtkWidget *mux_crosspoint_new(MuxSession *session, MuxSetting route)
{
    MuxCrosspoint *crosspoint = g_object_new(MUX_TYPE_CROSSPOINT, NULL);
    crosspoint->session = session;
    crosspoint->route = route;
    g_autofree char *name = name_route(crosspoint);
    mux_widget_set_name(GTK_WIDGET(crosspoint), name);
    describe(crosspoint);
    return GTK_WIDGET(crosspoint);
}

void mux_crosspoint_set(MuxCrosspoint *crosspoint, MuxMark mark, MuxKind kind)
{
    if (mark == crosspoint->mark && (kind == crosspoint->kind || mark == MUX_MARK_FREE))
        return;
    crosspoint->mark = mark;
    crosspoint->kind = kind;
    describe(crosspoint);
    gtk_widget_queue_draw(GTK_WIDGET(crosspoint));
}

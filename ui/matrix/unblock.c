#include "matrix/unblock.h"

#include "common/widgets.h"

typedef struct {
    MuxSession *session;
    const MuxField *field;
} Target;

static MuxRoute trace(const Target *target)
{
    const MuxState outcome = mux_view_get_outcome(mux_session_get_view(target->session));
    MuxRoute route;
    mux_route_trace(target->field, &outcome, &route);
    return route;
}

bool mux_unblock_button_update(GtkWidget *button)
{
    const MuxRoute route = trace(g_object_get_data(G_OBJECT(button), "target"));
    if (!route.n_blockers)
        return false;
    g_autofree char *causes = mux_route_describe_causes(&route);
    g_autofree char *fixes = mux_route_describe_fixes(&route);
    g_autofree char *tip =
        g_markup_printf_escaped("Blocked: %s\nClick to set <tt>%s</tt>", causes, fixes);
    gtk_widget_set_tooltip_markup(button, tip);
    mux_widget_set_description(button, fixes);
    return true;
}

static void on_clicked(const Target *target)
{
    mux_session_set_hint(target->session, NULL);
    mux_session_unblock(target->session, target->field);
}

static void on_pointed(void *data, GtkWidget *button, bool pointed)
{
    const Target *target = data;
    if (!pointed) {
        mux_session_set_hint(target->session, NULL);
        return;
    }
    const MuxRoute route = trace(target);
    MuxWanted wanted = { 0 };
    for (size_t i = 0; i < route.n_blockers; i++)
        mux_wanted_set(&wanted, route.blockers[i]->fix);
    mux_session_set_hint(target->session, &wanted);
}

GtkWidget *mux_unblock_button_new(MuxSession *session, const MuxField *field, GtkWidget *child,
                                  const char *verb)
{
    GtkWidget *button = g_object_new(GTK_TYPE_BUTTON, "child", child, NULL);
    Target *target = g_memdup2(&(Target){ session, field }, sizeof *target);
    g_object_set_data_full(G_OBJECT(button), "target", target, g_free);
    g_autofree char *name =
        g_strjoin(" ", verb, mux_view_get_field_label(mux_session_get_view(session), field), NULL);
    mux_widget_set_name(button, name);
    g_signal_connect_swapped(button, "clicked", G_CALLBACK(on_clicked), target);
    mux_widget_watch_pointing(button, on_pointed, target);
    return button;
}

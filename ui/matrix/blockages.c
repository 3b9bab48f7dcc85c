#include "matrix/blockages.h"

#include "common/mark-icon.h"
#include "common/widgets.h"

typedef struct {
    MuxSession *session;
    const MuxField *field;
    GtkWidget *row, *button;
    GtkLabel *cause;
} Line;

struct _MuxBlockages {
    GtkBox parent;
    MuxSession *session;
    GPtrArray *lines;
};

G_DEFINE_FINAL_TYPE(MuxBlockages, mux_blockages, GTK_TYPE_BOX)

/* As it will be once what is pending has gone out, so that it can be mended in the same go. */
static MuxRoute trace(const Line *line)
{
    const MuxState outcome = mux_view_get_outcome(mux_session_get_view(line->session));
    MuxRoute route;
    mux_route_trace(line->field, &outcome, &route);
    return route;
}

static bool update_line(const Line *line, const MuxView *view)
{
    const MuxRoute route = trace(line);
    gtk_widget_set_visible(line->row, route.n_blockers > 0);
    if (!route.n_blockers)
        return false;
    const bool now =
        mux_view_mark_crosspoint(view, line->field, route.chain[0].value) == MUX_MARK_BLOCKED;
    g_autofree char *causes = mux_route_describe_causes(&route);
    g_autofree char *fixes = mux_route_describe_fixes(&route);
    g_autofree char *text = g_markup_printf_escaped("<b>%s</b> %s blocked: %s",
                                                    mux_view_get_field_label(view, line->field),
                                                    now ? "is" : "will be", causes);
    mux_label_show(line->cause, text);
    gtk_widget_set_tooltip_text(line->button, fixes);
    mux_widget_set_description(line->button, fixes);
    gtk_widget_set_sensitive(line->button, view->editable);
    return true;
}

void mux_blockages_update(MuxBlockages *blockages)
{
    bool any = false;
    for (size_t i = 0; i < blockages->lines->len; i++)
        any = update_line(blockages->lines->pdata[i], mux_session_get_view(blockages->session)) ||
              any;
    gtk_widget_set_visible(GTK_WIDGET(blockages), any);
}

static void on_clicked(const Line *line)
{
    mux_session_set_hint(line->session, NULL);
    mux_session_unblock(line->session, line->field);
}

static void on_entered(const Line *line)
{
    const MuxRoute route = trace(line);
    MuxWanted wanted = { 0 };
    for (size_t i = 0; i < route.n_blockers; i++)
        mux_wanted_set(&wanted, route.blockers[i]->fix);
    mux_session_set_hint(line->session, &wanted);
}

static void on_left(const Line *line)
{
    mux_session_set_hint(line->session, NULL);
}

static void add_line(MuxBlockages *blockages, const MuxField *field)
{
    Line *line = g_new0(Line, 1);
    g_ptr_array_add(blockages->lines, line);
    line->session = blockages->session;
    line->field = field;
    line->cause = GTK_LABEL(mux_paragraph_new(NULL, NULL));
    gtk_label_set_use_markup(line->cause, TRUE);
    line->button = g_object_new(GTK_TYPE_BUTTON, "child", gtk_label_new("Unblock"), "valign",
                                GTK_ALIGN_CENTER, NULL);
    g_autofree char *name = g_strdup_printf(
        "Unblock %s", mux_view_get_field_label(mux_session_get_view(line->session), field));
    mux_widget_set_name(line->button, name);
    g_signal_connect_swapped(line->button, "clicked", G_CALLBACK(on_clicked), line);
    GtkEventController *motion = gtk_event_controller_motion_new();
    g_signal_connect_swapped(motion, "enter", G_CALLBACK(on_entered), line);
    g_signal_connect_swapped(motion, "leave", G_CALLBACK(on_left), line);
    gtk_widget_add_controller(line->button, motion);

    line->row = gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 8);
    gtk_box_append(GTK_BOX(line->row), mux_mark_icon_new(MUX_MARK_BLOCKED, 16));
    gtk_box_append(GTK_BOX(line->row), GTK_WIDGET(line->cause));
    gtk_box_append(GTK_BOX(line->row), line->button);
    gtk_box_append(GTK_BOX(blockages), line->row);
}

static void finalize(GObject *object)
{
    g_ptr_array_unref(MUX_BLOCKAGES(object)->lines);
    G_OBJECT_CLASS(mux_blockages_parent_class)->finalize(object);
}

static void mux_blockages_class_init(MuxBlockagesClass *class)
{
    G_OBJECT_CLASS(class)->finalize = finalize;
}

static void mux_blockages_init(MuxBlockages *blockages)
{
    blockages->lines = g_ptr_array_new_with_free_func(g_free);
    gtk_widget_add_css_class(GTK_WIDGET(blockages), "blockages");
}

GtkWidget *mux_blockages_new(MuxSession *session)
{
    MuxBlockages *blockages = g_object_new(MUX_TYPE_BLOCKAGES, "orientation",
                                           GTK_ORIENTATION_VERTICAL, "spacing", 2, NULL);
    const MuxChip *chip = mux_session_get_view(session)->device.chip;
    blockages->session = session;
    for (size_t i = 0; i < chip->n_fields; i++)
        if (chip->fields[i].n_blockers)
            add_line(blockages, &chip->fields[i]);
    mux_blockages_update(blockages);
    return GTK_WIDGET(blockages);
}

#include "matrix/blockages.h"

#include "common/mark-icon.h"
#include "common/widgets.h"
#include "matrix/unblock.h"

typedef struct {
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

static bool update_line(const Line *line, const MuxView *view, bool hold)
{
    const bool blocked = mux_unblock_button_update(line->button);
    /* Before hiding it, or GTK would pass its focus on to the next line's button. */
    gtk_widget_set_sensitive(line->button, blocked && view->editable);
    if (!hold)
        gtk_widget_set_visible(line->row, blocked);
    gtk_widget_set_opacity(line->row, blocked);
    if (!blocked)
        return false;
    const MuxState outcome = mux_view_get_outcome(view);
    MuxRoute route;
    mux_route_trace(line->field, &outcome, &route);
    const bool now =
        mux_view_mark_crosspoint(view, line->field, route.chain[0].value) == MUX_MARK_BLOCKED;
    g_autofree char *causes = mux_route_describe_causes(&route);
    g_autofree char *text = g_markup_printf_escaped("<b>%s</b> %s blocked: %s",
                                                    mux_view_get_field_label(view, line->field),
                                                    now ? "is" : "will be", causes);
    mux_label_show(line->cause, text);
    return true;
}

void mux_blockages_update(MuxBlockages *blockages, bool hold)
{
    const MuxView *view = mux_session_get_view(blockages->session);
    bool any = false;
    for (size_t i = 0; i < blockages->lines->len; i++)
        any = update_line(blockages->lines->pdata[i], view, hold) || any;
    gtk_widget_set_opacity(GTK_WIDGET(blockages), any);
    if (!hold)
        gtk_widget_set_visible(GTK_WIDGET(blockages), any);
}

static void add_line(MuxBlockages *blockages, const MuxField *field)
{
    Line *line = g_new0(Line, 1);
    g_ptr_array_add(blockages->lines, line);
    line->field = field;
    line->cause = GTK_LABEL(mux_paragraph_new(NULL, NULL));
    gtk_label_set_use_markup(line->cause, TRUE);
    line->button =
        mux_unblock_button_new(blockages->session, field, gtk_label_new("Unblock"), "Unblock");
    gtk_widget_set_valign(line->button, GTK_ALIGN_CENTER);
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
    mux_blockages_update(blockages, false);
    return GTK_WIDGET(blockages);
}

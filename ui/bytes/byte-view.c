#include "bytes/byte-view.h"

#include "bytes/register.h"
#include "common/widgets.h"

struct _MuxByteView {
    GtkBox parent;
    MuxSession *session;
    GtkWidget *tiles;
    GtkLabel *line;
};

G_DEFINE_FINAL_TYPE(MuxByteView, mux_byte_view, GTK_TYPE_BOX)

/* Where a hint is for one field, its command-line form. */
static char *name_hint(const MuxView *view, const MuxWanted *hint)
{
    const MuxChip *chip = view->device.chip;
    g_autoptr(GString) text = g_string_new(NULL);
    for (size_t i = 0; i < chip->n_fields; i++) {
        const MuxField *field = &chip->fields[i];
        const MuxValue *value = mux_field_decode(field, hint->bytes);
        if (mux_wanted_touches(hint, field) && value)
            g_string_append_printf(text, "%s=%s ", field->id, value->id);
    }
    return g_strdup(text->str);
}

static char *describe(MuxSession *session)
{
    const MuxView *view = mux_session_get_view(session);
    const MuxWanted *hint = mux_session_get_hint(session);
    const bool previewing = mux_session_get_preview(session) != NULL;
    const bool staging = mux_session_get_staging(session);
    if (!hint && (mux_wanted_is_empty(&view->pending) || !(previewing || staging)))
        return g_strdup(view->editable ? "<span alpha='60%'>Point at a crosspoint or a bit to see "
                                         "what a click would send</span>"
                                       : " ");
    g_autoptr(GError) error = NULL;
    g_autofree char *writes = mux_view_describe_writes(view, hint, &error);
    g_autofree char *what = hint ? name_hint(view, hint) : g_strdup("");
    if (!writes) {
        const char *remedy;
        g_autofree char *cause = mux_message_split(error->message, &remedy);
        return g_markup_printf_escaped("<b>Will be refused.</b> %s", cause);
    }
    const char *verb = previewing ? "Loading sends" : "Apply sends";
    if (hint)
        verb = staging ? "After a click, Apply sends" : "A click sends";
    return g_markup_printf_escaped("<tt>%s</tt>%s<b>%s</b>%s<tt>%s</tt>", what, *what ? " " : "",
                                   verb, *writes ? "  " : " nothing: the chip has this already",
                                   writes);
}

void mux_byte_view_update(MuxByteView *view)
{
    GtkWidget *tile = gtk_widget_get_first_child(view->tiles), *hinted = NULL;
    for (; tile; tile = gtk_widget_get_next_sibling(tile))
        if (mux_register_tile_update(MUX_REGISTER_TILE(tile)) && !hinted)
            hinted = tile;
    /* Never from under the pointer. */
    if (hinted && !(gtk_widget_get_state_flags(view->tiles) & GTK_STATE_FLAG_PRELIGHT))
        mux_widget_reveal(hinted, (GtkBorder){ 0 });
    g_autofree char *text = describe(view->session);
    mux_label_show(view->line, text);
}

static gboolean on_query_tooltip(GtkLabel *line, int x, int y, gboolean keyboard, GtkTooltip *tip)
{
    gtk_tooltip_set_markup(tip, gtk_label_get_label(line));
    return pango_layout_is_ellipsized(gtk_label_get_layout(line));
}

static void mux_byte_view_class_init(MuxByteViewClass *class)
{
    gtk_widget_class_set_accessible_role(GTK_WIDGET_CLASS(class), GTK_ACCESSIBLE_ROLE_GROUP);
}

static void mux_byte_view_init(MuxByteView *view)
{
    gtk_widget_add_css_class(GTK_WIDGET(view), "bytes");
    mux_widget_set_name(GTK_WIDGET(view), "Bytes");
    view->tiles = gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 10);
    gtk_box_set_homogeneous(GTK_BOX(view->tiles), TRUE);
    gtk_widget_set_halign(view->tiles, GTK_ALIGN_START);
    GtkWidget *viewport =
        g_object_new(GTK_TYPE_VIEWPORT, "scroll-to-focus", TRUE, "child", view->tiles, NULL);
    GtkWidget *scroller = g_object_new(GTK_TYPE_SCROLLED_WINDOW, "vscrollbar-policy",
                                       GTK_POLICY_NEVER, "child", viewport, NULL);
    gtk_box_append(GTK_BOX(view), scroller);
    view->line = GTK_LABEL(mux_label_new(NULL, "writes"));
    g_object_set(view->line, "use-markup", TRUE, "ellipsize", PANGO_ELLIPSIZE_END, "has-tooltip",
                 TRUE, "max-width-chars", 1, NULL);
    g_signal_connect(view->line, "query-tooltip", G_CALLBACK(on_query_tooltip), NULL);
    gtk_box_append(GTK_BOX(view), GTK_WIDGET(view->line));
}

GtkWidget *mux_byte_view_new(MuxSession *session)
{
    MuxByteView *view =
        g_object_new(MUX_TYPE_BYTE_VIEW, "orientation", GTK_ORIENTATION_VERTICAL, NULL);
    view->session = session;
    for (size_t i = 0; i < mux_session_get_view(session)->device.chip->n_registers; i++)
        gtk_box_append(GTK_BOX(view->tiles), mux_register_tile_new(session, i));
    mux_byte_view_update(view);
    return GTK_WIDGET(view);
}

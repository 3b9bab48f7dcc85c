#include "common/mark-icon.h"

#include "common/widgets.h"

struct _MuxMarkIcon {
    GtkWidget parent;
    MuxMark mark;
};

G_DEFINE_FINAL_TYPE(MuxMarkIcon, mux_mark_icon, GTK_TYPE_WIDGET)

static void snapshot(GtkWidget *widget, GtkSnapshot *snapshot)
{
    const float size = (float)gtk_widget_get_width(widget);
    cairo_t *cr = gtk_snapshot_append_cairo(snapshot, &GRAPHENE_RECT_INIT(0, 0, size, size));
    const GdkRGBA tint = mux_paint_kind(MUX_KIND_NONE);
    mux_paint_mark(widget, cr, MUX_MARK_ICON(widget)->mark, &tint, size / 2, size / 2, size);
    cairo_destroy(cr);
}

static gboolean query_tooltip(GtkWidget *widget, int x, int y, gboolean keyboard, GtkTooltip *tip)
{
    const MuxMark mark = MUX_MARK_ICON(widget)->mark;
    g_autofree char *text =
        g_strdup_printf("<b>%s</b>\n%s", mux_mark_get_name(mark), mux_mark_get_meaning(mark));
    gtk_tooltip_set_markup(tip, text);
    return TRUE;
}

static void mux_mark_icon_class_init(MuxMarkIconClass *class)
{
    GTK_WIDGET_CLASS(class)->snapshot = snapshot;
    GTK_WIDGET_CLASS(class)->query_tooltip = query_tooltip;
    gtk_widget_class_set_accessible_role(GTK_WIDGET_CLASS(class), GTK_ACCESSIBLE_ROLE_IMG);
}

static void mux_mark_icon_init(MuxMarkIcon *icon)
{
    g_object_set(icon, "halign", GTK_ALIGN_CENTER, "valign", GTK_ALIGN_CENTER, "has-tooltip", TRUE,
                 NULL);
}

GtkWidget *mux_mark_icon_new(MuxMark mark, int size)
{
    MuxMarkIcon *icon =
        g_object_new(MUX_TYPE_MARK_ICON, "width-request", size, "height-request", size, NULL);
    icon->mark = mark;
    mux_widget_set_name(GTK_WIDGET(icon), mux_mark_get_name(mark));
    return GTK_WIDGET(icon);
}

void mux_mark_icon_set(MuxMarkIcon *icon, MuxMark mark)
{
    if (icon->mark == mark)
        return;
    icon->mark = mark;
    mux_widget_set_name(GTK_WIDGET(icon), mux_mark_get_name(mark));
    gtk_widget_queue_draw(GTK_WIDGET(icon));
}

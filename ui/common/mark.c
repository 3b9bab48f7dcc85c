#include "common/mark.h"

#include "common/paint.h"
#include "common/widgets.h"

struct _MuxMarkIcon {
    GtkWidget parent;
    MuxMark mark;
    bool shown;
};

G_DEFINE_FINAL_TYPE(MuxMarkIcon, mux_mark_icon, GTK_TYPE_WIDGET)

/* The marks' shapes, as SVG paths in a square from -7 to 7. M starts a line, L continues it, and C
 * is a curve. */
static const char *const shapes[] = {
    [MUX_MARK_UNKNOWN] =
        "M -2.6 -2.6 C -2.6 -6 2.8 -6 2.8 -2.6 C 2.8 -.6 0 -.6 0 1.6 M 0 4.8 L 0 4.9",
    [MUX_MARK_ASSUMED] = "M -4.5 1 C -2 -5 2 5 4.5 -1",
    [MUX_MARK_SENT] = "M -4.2 0 L 4.2 0 M .8 -3.4 L 4.2 0 L .8 3.4",
    [MUX_MARK_READ] = "M -4.2 .3 L -1.3 3.3 L 4.2 -3.2",
    [MUX_MARK_PENDING] = "M 0 -5.6 L 5.6 0 L 0 5.6 L -5.6 0 L 0 -5.6",
    [MUX_MARK_UNCOMMITTED] = "M 0 -5.6 L 5.6 0 L 0 5.6 L -5.6 0 L 0 -5.6 M -.4 0 L .4 0",
    [MUX_MARK_FAILED] = "M -4.4 -4.4 L 4.4 4.4 M -4.4 4.4 L 4.4 -4.4",
};

static void add_svg_path_to_cairo(cairo_t *cr, const char *path)
{
    while (*path) {
        const char command = *path++;
        double at[6];
        for (size_t i = 0; i < (command == 'C' ? 6 : 2); i++) {
            char *end;
            at[i] = g_ascii_strtod(path, &end);
            path = end + (*end == ' ');
        }
        if (command == 'C')
            cairo_curve_to(cr, at[0], at[1], at[2], at[3], at[4], at[5]);
        else
            (command == 'M' ? cairo_move_to : cairo_line_to)(cr, at[0], at[1]);
    }
}

void mux_mark_paint(GtkWidget *widget, GtkSnapshot *snapshot, MuxMark mark, const GdkRGBA *color,
                    float x, float y, float size)
{
    g_return_if_fail(mark < G_N_ELEMENTS(shapes));
    const char *own = mark == MUX_MARK_FAILED ? "error_color" : "accent_color";
    const GdkRGBA ink = mark >= MUX_MARK_PENDING ? mux_paint_get_color(widget, own) : *color;
    cairo_t *cr = gtk_snapshot_append_cairo(
        snapshot, &GRAPHENE_RECT_INIT(x - size / 2, y - size / 2, size, size));
    cairo_translate(cr, x, y);
    cairo_scale(cr, size / 14, size / 14);
    cairo_set_line_cap(cr, CAIRO_LINE_CAP_ROUND);
    cairo_set_line_join(cr, CAIRO_LINE_JOIN_ROUND);
    cairo_set_line_width(cr, 1.8);
    gdk_cairo_set_source_rgba(cr, &ink);
    add_svg_path_to_cairo(cr, shapes[mark]);
    cairo_stroke(cr);
    cairo_destroy(cr);
}

static void snapshot(GtkWidget *widget, GtkSnapshot *snapshot)
{
    const MuxMarkIcon *icon = MUX_MARK_ICON(widget);
    const GdkRGBA ink = mux_paint_get_text_color(widget, MUX_PAINT_DIM);
    if (icon->shown)
        mux_mark_paint(widget, snapshot, icon->mark, &ink, MUX_MARK_SIZE / 2.0F,
                       MUX_MARK_SIZE / 2.0F, MUX_MARK_SIZE);
}

static void mux_mark_icon_class_init(MuxMarkIconClass *class)
{
    GTK_WIDGET_CLASS(class)->snapshot = snapshot;
    gtk_widget_class_set_accessible_role(GTK_WIDGET_CLASS(class), GTK_ACCESSIBLE_ROLE_IMG);
}

static void mux_mark_icon_init(MuxMarkIcon *icon)
{
    gtk_widget_set_size_request(GTK_WIDGET(icon), MUX_MARK_SIZE, MUX_MARK_SIZE);
    gtk_widget_set_valign(GTK_WIDGET(icon), GTK_ALIGN_CENTER);
    mux_widget_set_accessible_name(GTK_WIDGET(icon), mux_mark_get_name(icon->mark));
}

GtkWidget *mux_mark_icon_new(void)
{
    return g_object_new(MUX_TYPE_MARK_ICON, NULL);
}

void mux_mark_icon_set(MuxMarkIcon *icon, MuxMark mark, bool shown)
{
    g_return_if_fail(MUX_IS_MARK_ICON(icon));
    if (mark != icon->mark)
        mux_widget_set_accessible_name(GTK_WIDGET(icon), mux_mark_get_name(mark));
    if (shown != icon->shown || (shown && mark != icon->mark))
        gtk_widget_queue_draw(GTK_WIDGET(icon));
    icon->mark = mark;
    icon->shown = shown;
}

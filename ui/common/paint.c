#include "common/paint.h"

static const struct {
    const char *name, *meaning;
} marks[] = {
    [MUX_MARK_IMPOSSIBLE] = { "impossible", "The wires only cross: the chip cannot join them" },
    [MUX_MARK_FREE] = { "free", "Click to make this route" },
    [MUX_MARK_UNKNOWN] = { "unknown", "Nobody knows what the chip has here" },
    [MUX_MARK_ASSUMED] = { "assumed",
                           "The power-on value, or what was sent earlier; not confirmed" },
    [MUX_MARK_PENDING] = { "pending", "Staged, previewed or waiting for the bus; not sent yet" },
    [MUX_MARK_SENT] = { "sent", "Written and acknowledged, but not read back" },
    [MUX_MARK_READ] = { "read back", "Read from the chip" },
    [MUX_MARK_BLOCKED] = { "blocked", "Selected, but another setting keeps it from the output" },
    [MUX_MARK_FAILED] = { "failed", "Asked for, but the write failed" },
};

const char *mux_mark_get_name(MuxMark mark)
{
    return marks[mark].name;
}

const char *mux_mark_get_meaning(MuxMark mark)
{
    return marks[mark].meaning;
}

GdkRGBA mux_paint_kind(MuxKind kind)
{
    /* For a light and for a dark background. */
    static const char *const colors[][2] = {
        [MUX_KIND_NONE] = { "#77767b", "#9a9996" },
        [MUX_KIND_COMPOSITE] = { "#a87400", "#f0c442" },
        [MUX_KIND_YC] = { "#9141ac", "#d08ae0" },
        [MUX_KIND_COMPONENT] = { "#1f8a4c", "#62d98f" },
        [MUX_KIND_RGB] = { "#c92a72", "#ff86b8" },
        [MUX_KIND_AUDIO] = { "#0b8496", "#4fd0e0" },
        [MUX_KIND_CONTROL] = { "#8a5a36", "#cdab8f" },
        [MUX_KIND_INTERNAL] = { "#4f6396", "#a3b4e0" },
    };
    GdkRGBA color;
    gdk_rgba_parse(&color,
                   colors[kind][adw_style_manager_get_dark(adw_style_manager_get_default())]);
    return color;
}

GdkRGBA mux_paint_named(GtkWidget *widget, const char *name, float alpha)
{
    GdkRGBA color = { 0.5F, 0.5F, 0.5F, 1 };
    gtk_style_context_lookup_color(gtk_widget_get_style_context(widget), name, &color);
    color.alpha *= alpha;
    return color;
}

/* The shapes below are drawn in a square from -10 to 10. */

static void trace(cairo_t *cr, const double (*points)[2], size_t count)
{
    cairo_new_sub_path(cr);
    for (size_t i = 0; i < count; i++)
        cairo_line_to(cr, points[i][0], points[i][1]);
}

static void fill(cairo_t *cr, const GdkRGBA *inside, const GdkRGBA *edge, double width)
{
    gdk_cairo_set_source_rgba(cr, inside);
    cairo_fill_preserve(cr);
    gdk_cairo_set_source_rgba(cr, edge);
    cairo_set_line_width(cr, width);
    cairo_stroke(cr);
}

static void stroke(cairo_t *cr, const GdkRGBA *color, double width)
{
    gdk_cairo_set_source_rgba(cr, color);
    cairo_set_line_width(cr, width);
    cairo_stroke(cr);
}

static void disc(cairo_t *cr, double radius, const GdkRGBA *inside, const GdkRGBA *edge,
                 double width)
{
    cairo_new_sub_path(cr);
    cairo_arc(cr, 0, 0, radius, 0, 2 * G_PI);
    fill(cr, inside, edge, width);
}

static void draw_question(cairo_t *cr, const GdkRGBA *color)
{
    cairo_new_sub_path(cr);
    cairo_arc(cr, 0, -2.6, 3, G_PI, 2.4 * G_PI);
    cairo_line_to(cr, 0, 2);
    cairo_move_to(cr, 0, 5.4);
    cairo_line_to(cr, 0, 5.5);
    stroke(cr, color, 1.7);
}

static void draw_warning(GtkWidget *widget, cairo_t *cr)
{
    const GdkRGBA amber = mux_paint_named(widget, "orange_3", 1);
    trace(cr, (const double[][2]){ { 0, -8.5 }, { 9, 7 }, { -9, 7 } }, 3);
    cairo_close_path(cr);
    fill(cr, &amber, &amber, 2);
    trace(cr, (const double[][2]){ { 0, -3 }, { 0, 1.4 } }, 2);
    trace(cr, (const double[][2]){ { 0, 4.9 }, { 0, 5 } }, 2);
    stroke(cr, &(GdkRGBA){ 0.1F, 0.1F, 0.1F, 1 }, 2.2);
}

void mux_paint_mark(GtkWidget *widget, cairo_t *cr, MuxMark mark, const GdkRGBA *tint, double x,
                    double y, double size)
{
    const GdkRGBA paper = mux_paint_named(widget, "view_bg_color", 1);
    const GdkRGBA faint = mux_paint_named(widget, "view_fg_color", 0.45F);
    GdkRGBA color;
    cairo_save(cr);
    cairo_translate(cr, x, y);
    cairo_scale(cr, size / 20, size / 20);
    cairo_set_line_cap(cr, CAIRO_LINE_CAP_ROUND);
    cairo_set_line_join(cr, CAIRO_LINE_JOIN_ROUND);
    switch (mark) {
    case MUX_MARK_IMPOSSIBLE:
        trace(cr, (const double[][2]){ { -8, 0 }, { 8, 0 } }, 2);
        trace(cr, (const double[][2]){ { 0, -8 }, { 0, 8 } }, 2);
        stroke(cr, &faint, 1);
        break;
    case MUX_MARK_FREE:
        disc(cr, 4.2, &paper, &faint, 1.3);
        break;
    case MUX_MARK_UNKNOWN:
        disc(cr, 8, &paper, &paper, 0);
        color = mux_paint_named(widget, "view_fg_color", 0.7F);
        draw_question(cr, &color);
        break;
    case MUX_MARK_ASSUMED:
        disc(cr, 7, &paper, tint, 2.8);
        break;
    case MUX_MARK_PENDING:
        color = mux_paint_named(widget, "accent_color", 1);
        trace(cr, (const double[][2]){ { 0, -8.6 }, { 8.6, 0 }, { 0, 8.6 }, { -8.6, 0 } }, 4);
        cairo_close_path(cr);
        fill(cr, &paper, &color, 2.2);
        disc(cr, 2.2, &color, &color, 0);
        break;
    case MUX_MARK_SENT:
        disc(cr, 8, tint, tint, 0);
        break;
    case MUX_MARK_READ:
        disc(cr, 9, tint, tint, 0);
        trace(cr, (const double[][2]){ { -4, 0.3 }, { -1.2, 3.2 }, { 4.2, -3 } }, 3);
        stroke(cr, &paper, 2.3);
        break;
    case MUX_MARK_BLOCKED:
        draw_warning(widget, cr);
        break;
    case MUX_MARK_FAILED:
        disc(cr, 8, &paper, &paper, 0);
        color = mux_paint_named(widget, "error_color", 1);
        trace(cr, (const double[][2]){ { -6, -6 }, { 6, 6 } }, 2);
        trace(cr, (const double[][2]){ { -6, 6 }, { 6, -6 } }, 2);
        stroke(cr, &color, 3.4);
        break;
    }
    cairo_restore(cr);
}

PangoLayout *mux_paint_layout(GtkWidget *widget, const char *text, double scale, bool bold)
{
    PangoLayout *layout = gtk_widget_create_pango_layout(widget, text);
    g_autoptr(PangoAttrList) attributes = pango_attr_list_new();
    pango_attr_list_insert(attributes, pango_attr_scale_new(scale));
    if (bold)
        pango_attr_list_insert(attributes, pango_attr_weight_new(PANGO_WEIGHT_BOLD));
    pango_layout_set_attributes(layout, attributes);
    return layout;
}

int mux_paint_grow(GtkWidget *widget, int pixels)
{
    const int usual = 15 * PANGO_SCALE;
    const int size = pango_font_description_get_size(
        pango_context_get_font_description(gtk_widget_get_pango_context(widget)));
    return size > usual ? pixels * size / usual / 2 * 2 : pixels;
}

int mux_paint_measure(GtkWidget *widget, const char *text, double scale, bool bold)
{
    g_autoptr(PangoLayout) layout = mux_paint_layout(widget, text, scale, bold);
    int width;
    pango_layout_get_pixel_size(layout, &width, NULL);
    return width;
}

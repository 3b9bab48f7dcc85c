#include "matrix/wires.h"

#define ARROW 8

static void put(GtkSnapshot *snapshot, int x, int y, int width, int height, const GdkRGBA *color)
{
    gtk_snapshot_append_color(snapshot, color,
                              &GRAPHENE_RECT_INIT((float)x, (float)y, (float)width, (float)height));
}

void mux_wire_draw(GtkSnapshot *snapshot, int x0, int y0, int x1, int y1, GdkRGBA color)
{
    put(snapshot, x0, y0, MAX(x1 - x0, 1), MAX(y1 - y0, 1), &color);
}

static void put_arrow(GtkSnapshot *snapshot, int x, int y, const GdkRGBA *color)
{
    cairo_t *cr = gtk_snapshot_append_cairo(
        snapshot, &GRAPHENE_RECT_INIT((float)x, (float)(y - 5), ARROW, 10));
    gdk_cairo_set_source_rgba(cr, color);
    cairo_move_to(cr, x, y);
    cairo_line_to(cr, x + ARROW, y - 4.5);
    cairo_line_to(cr, x + ARROW, y + 4.5);
    cairo_fill(cr);
    cairo_destroy(cr);
}

void mux_wire_draw_route(GtkSnapshot *snapshot, int x, int y, int top, int left, GdkRGBA color,
                         MuxMark mark, bool blocked)
{
    int dash = G_MAXINT16, gap = 0;
    if (mark == MUX_MARK_ASSUMED || mark == MUX_MARK_PENDING) {
        dash = mark == MUX_MARK_ASSUMED ? 6 : 2;
        gap = mark == MUX_MARK_ASSUMED ? 4 : 3;
    }
    /* From the far ends, so that the dashes of routes which share a column fall together. */
    for (int at = top; at < y; at += dash + gap)
        put(snapshot, x - 1, at, 2, MIN(dash, y - at), &color);
    if (blocked)
        return;
    for (int at = left + ARROW; at < x; at += dash + gap)
        put(snapshot, at, y - 1, MIN(dash, x - at), 2, &color);
    put_arrow(snapshot, left, y, &color);
}

#include "log/log-pen.h"

#include "common/paint.h"

#include <math.h>

MuxPen mux_pen_begin(const MuxPlot *plot, GtkWidget *widget, GtkSnapshot *snapshot)
{
    gtk_snapshot_save(snapshot);
    gtk_snapshot_translate(snapshot, &GRAPHENE_POINT_INIT(MUX_PLOT_NAMES_PX, 0));
    return (MuxPen){ .plot = plot,
                     .snapshot = snapshot,
                     .width = MAX(1, gtk_widget_get_width(widget) - MUX_PLOT_NAMES_PX),
                     .height = gtk_widget_get_height(widget),
                     .mono = mux_paint_new_layout(widget, true),
                     .plain = mux_paint_new_layout(widget, false),
                     .ink = mux_paint_get_text_color(widget, 1),
                     .dim = mux_paint_get_text_color(widget, MUX_PAINT_DIM),
                     .faint = mux_paint_get_text_color(widget, 0.09F),
                     .red = mux_paint_get_color(widget, "error_color"),
                     .accent = mux_paint_get_color(widget, "accent_bg_color"),
                     .trace = mux_paint_get_color(widget, "accent_color"),
                     .warning = mux_paint_get_color(widget, "warning_color"),
                     .paper = mux_paint_get_color(widget, "view_bg_color") };
}

void mux_pen_clear(MuxPen *pen)
{
    gtk_snapshot_restore(pen->snapshot);
    g_clear_object(&pen->mono);
    g_clear_object(&pen->plain);
}

void mux_pen_clip(const MuxPen *pen)
{
    gtk_snapshot_push_clip(pen->snapshot,
                           &GRAPHENE_RECT_INIT(0, 0, (float)pen->width, (float)pen->height));
}

int mux_pen_to_pixel(const MuxPen *pen, int64_t time_ns)
{
    return (int)floor(CLAMP(mux_plot_to_x(pen->plot, time_ns), -2, pen->width + 2));
}

void mux_pen_fill(const MuxPen *pen, GdkRGBA color, float opacity, int from, int to, int y,
                  int height)
{
    color.alpha *= opacity;
    mux_paint_fill(pen->snapshot, &color, from, y, to - from, height);
}

bool mux_pen_draw_centered_text(const MuxPen *pen, const char *text, int from, int to, int y,
                                int height, const GdkRGBA *color)
{
    const int width = mux_paint_set_text_and_get_width(pen->mono, text);
    if (width <= to - from)
        mux_paint_text(pen->snapshot, pen->mono, (from + to - width) / 2,
                       mux_paint_center_baseline(pen->mono, y, y + height), color);
    return width <= to - from;
}

int mux_pen_draw_text(const MuxPen *pen, const char *text, int from, int to, int y, int height,
                      const GdkRGBA *color)
{
    pango_layout_set_width(pen->plain, MAX(0, to - from) * PANGO_SCALE);
    const int width = mux_paint_set_text_and_get_width(pen->plain, text);
    mux_paint_text(pen->snapshot, pen->plain, from,
                   mux_paint_center_baseline(pen->plain, y, y + height), color);
    return from + width;
}

int mux_pen_measure_text_width(const MuxPen *pen, const char *text)
{
    pango_layout_set_width(pen->plain, -1);
    return mux_paint_set_text_and_get_width(pen->plain, text);
}

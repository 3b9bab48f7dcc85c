#include "common/paint.h"

/* Limits each channel to the range from 0 to 1. Newer themes compute colours that lie outside
 * sRGB. */
static GdkRGBA clamp_to_srgb(GdkRGBA color)
{
    return (GdkRGBA){
        .red = CLAMP(color.red, 0, 1),
        .green = CLAMP(color.green, 0, 1),
        .blue = CLAMP(color.blue, 0, 1),
        .alpha = color.alpha,
    };
}

GdkRGBA mux_paint_get_text_color(GtkWidget *widget, float opacity)
{
    GdkRGBA color;
    gtk_style_context_get_color(gtk_widget_get_style_context(widget), &color);
    color.alpha *= opacity;
    return clamp_to_srgb(color);
}

GdkRGBA mux_paint_get_color(GtkWidget *widget, const char *name)
{
    GdkRGBA color;
    if (gtk_style_context_lookup_color(gtk_widget_get_style_context(widget), name, &color))
        return clamp_to_srgb(color);
    return mux_paint_get_text_color(widget, 1);
}

void mux_paint_fill(GtkSnapshot *snapshot, const GdkRGBA *color, int x, int y, int width,
                    int height)
{
    gtk_snapshot_append_color(snapshot, color,
                              &GRAPHENE_RECT_INIT((float)x, (float)y, (float)width, (float)height));
}

PangoLayout *mux_paint_new_layout(GtkWidget *widget, bool monospace)
{
    PangoLayout *layout = gtk_widget_create_pango_layout(widget, NULL);
    pango_layout_set_ellipsize(layout, PANGO_ELLIPSIZE_END);
    pango_layout_set_single_paragraph_mode(layout, TRUE);
    if (monospace) {
        g_autoptr(PangoFontDescription) font = pango_font_description_new();
        pango_font_description_set_family_static(font, "monospace");
        pango_layout_set_font_description(layout, font);
    }
    return layout;
}

int mux_paint_center_baseline(PangoLayout *layout, int top, int bottom)
{
    int height;
    pango_layout_get_pixel_size(layout, NULL, &height);
    return (top + bottom - height) / 2 + PANGO_PIXELS(pango_layout_get_baseline(layout));
}

void mux_paint_text(GtkSnapshot *snapshot, PangoLayout *layout, int x, int baseline,
                    const GdkRGBA *color)
{
    const int y = baseline - PANGO_PIXELS(pango_layout_get_baseline(layout));
    gtk_snapshot_save(snapshot);
    gtk_snapshot_translate(snapshot, &GRAPHENE_POINT_INIT((float)x, (float)y));
    gtk_snapshot_append_layout(snapshot, layout, color);
    gtk_snapshot_restore(snapshot);
}

int mux_paint_set_text_and_get_width(PangoLayout *layout, const char *text)
{
    int width;
    pango_layout_set_text(layout, text, -1);
    pango_layout_get_pixel_size(layout, &width, NULL);
    return width;
}

int mux_paint_scale_for_font(GtkWidget *widget, int pixels)
{
    const int usual = 15 * PANGO_SCALE;
    const int size = pango_font_description_get_size(
        pango_context_get_font_description(gtk_widget_get_pango_context(widget)));
    return size > usual ? pixels * size / usual : pixels;
}

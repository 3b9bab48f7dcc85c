#include "log/log-paint.h"

GdkRGBA mux_paint_get_ink(GtkWidget *widget, float opacity)
{
    GdkRGBA colour;
    gtk_style_context_get_color(gtk_widget_get_style_context(widget), &colour);
    colour.alpha *= opacity;
    return colour;
}

GdkRGBA mux_paint_get_colour(GtkWidget *widget, const char *name)
{
    GdkRGBA colour;
    if (gtk_style_context_lookup_color(gtk_widget_get_style_context(widget), name, &colour))
        return colour;
    return mux_paint_get_ink(widget, 1);
}

void mux_paint_fill(GtkSnapshot *snapshot, const GdkRGBA *colour, int x, int y, int width,
                    int height)
{
    gtk_snapshot_append_color(snapshot, colour,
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

int mux_paint_centre_baseline(PangoLayout *layout, int top, int bottom)
{
    int height;
    pango_layout_get_pixel_size(layout, NULL, &height);
    return (top + bottom - height) / 2 + PANGO_PIXELS(pango_layout_get_baseline(layout));
}

void mux_paint_text(GtkSnapshot *snapshot, PangoLayout *layout, int x, int baseline,
                    const GdkRGBA *colour)
{
    const int y = baseline - PANGO_PIXELS(pango_layout_get_baseline(layout));
    gtk_snapshot_save(snapshot);
    gtk_snapshot_translate(snapshot, &GRAPHENE_POINT_INIT((float)x, (float)y));
    gtk_snapshot_append_layout(snapshot, layout, colour);
    gtk_snapshot_restore(snapshot);
}

void mux_paint_shorten(GString *text, long chars)
{
    if (g_utf8_strlen(text->str, -1) <= chars)
        return;
    g_string_truncate(text, g_utf8_offset_to_pointer(text->str, chars) - text->str);
    g_string_append(text, "…");
}

GString *mux_paint_append_count(GString *out, uint64_t count)
{
    const size_t start = out->len;
    g_string_append_printf(out, "%" G_GUINT64_FORMAT, count);
    for (size_t at = out->len; at > start + 3; at -= 3)
        g_string_insert_c(out, (gssize)at - 3, ',');
    return out;
}

const char *mux_paint_name_ack(MuxAck ack)
{
    return ack == MUX_ACK_YES ? "A" : ack == MUX_ACK_NO ? "N" : "-";
}

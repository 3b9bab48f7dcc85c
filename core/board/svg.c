/* The SVG uses only plain attributes, which office programs and drawing programs can read too. */
#include "board/svg.h"

#include <limits.h>

static void append_color(GString *svg, const char *attribute, MuxInk ink)
{
    if (ink == MUX_INK_NONE)
        g_string_append_printf(svg, " %s=\"none\"", attribute);
    else
        g_string_append_printf(svg, " %s=\"#%06x\"", attribute, mux_ink_get_color(ink, false));
}

static void append_paint(GString *svg, const MuxShape *shape)
{
    append_color(svg, "fill", shape->fill);
    if (shape->outline == MUX_INK_NONE)
        return;
    append_color(svg, "stroke", shape->outline);
    g_string_append_printf(svg, " stroke-width=\"%d\"", shape->thickness);
    if (shape->dash > 0)
        g_string_append_printf(svg, " stroke-dasharray=\"%d %d\"", shape->dash, shape->space);
}

static void append_box(GString *svg, const MuxShape *box)
{
    g_string_append_printf(svg, "<rect x=\"%d\" y=\"%d\" width=\"%d\" height=\"%d\" rx=\"%d\"",
                           box->at.x, box->at.y, box->width, box->height, box->radius);
    append_paint(svg, box);
    g_string_append(svg, "/>\n");
}

static void append_line(GString *svg, const MuxShape *line)
{
    g_string_append(svg, "<path d=\"");
    for (guint i = 0; i < line->strokes->len; i++) {
        const MuxStroke *stroke = &g_array_index(line->strokes, MuxStroke, i);
        if (stroke->is_curve)
            g_string_append_printf(svg, "C%d %d %d %d ", stroke->controls[0].x,
                                   stroke->controls[0].y, stroke->controls[1].x,
                                   stroke->controls[1].y);
        else
            g_string_append_c(svg, i == 0 ? 'M' : 'L');
        g_string_append_printf(svg, "%d %d", stroke->to.x, stroke->to.y);
    }
    g_string_append(svg, line->fill == MUX_INK_NONE ? "\"" : "Z\"");
    append_paint(svg, line);
    g_string_append(svg, "/>\n");
}

/* Ends an opening tag, and appends the element's text and its closing tag. */
static void append_text_and_closing_tag(GString *svg, const char *element, const char *text)
{
    /* Control characters are removed, because XML does not allow them, even when escaped. */
    g_autofree char *line = mux_font_shorten_text_to_width(MUX_FONT_PLAIN, text, INT_MAX);
    g_autofree char *escaped = g_markup_escape_text(line, -1);
    g_string_append_printf(svg, ">%s</%s>\n", escaped, element);
}

static void append_text(GString *svg, const MuxShape *text)
{
    g_string_append_printf(svg, "<text x=\"%d\" y=\"%d\" font-size=\"%d\"", text->at.x, text->at.y,
                           mux_font_get_size(text->font));
    if (mux_font_is_bold(text->font))
        g_string_append(svg, " font-weight=\"bold\"");
    if (text->align == MUX_ALIGN_END)
        g_string_append(svg, " text-anchor=\"end\"");
    append_paint(svg, text);
    append_text_and_closing_tag(svg, "text", text->text);
}

char *mux_drawing_format_svg(const MuxDrawing *drawing)
{
    GString *svg = g_string_new("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n");
    g_string_append_printf(svg,
                           "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"%d\" height=\"%d\" "
                           "viewBox=\"0 0 %d %d\" role=\"img\">\n<title",
                           drawing->width, drawing->height, drawing->width, drawing->height);
    append_text_and_closing_tag(svg, "title", drawing->title);
    g_string_append(svg, "<desc");
    append_text_and_closing_tag(svg, "desc", drawing->description);
    append_box(
        svg,
        &(MuxShape){ .fill = MUX_INK_PAPER, .width = drawing->width, .height = drawing->height });
    /* The half pixel keeps thin lines sharp. */
    g_string_append_printf(svg,
                           "<g transform=\"translate(%d.5 %d.5)\" stroke-linejoin=\"round\" "
                           "font-family=\"" MUX_SVG_FONTS "\">\n",
                           -drawing->origin.x, -drawing->origin.y);
    for (guint i = 0; i < drawing->shapes->len; i++) {
        const MuxShape *shape = &g_array_index(drawing->shapes, MuxShape, i);
        if (shape->kind == MUX_SHAPE_BOX)
            append_box(svg, shape);
        else if (shape->kind == MUX_SHAPE_LINE)
            append_line(svg, shape);
        else
            append_text(svg, shape);
    }
    g_string_append(svg, "</g>\n</svg>\n");
    return g_string_free(svg, FALSE);
}

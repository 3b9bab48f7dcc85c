#include "picture/renderer.h"

#include <math.h>

#define SMALLEST_TEXT 4.0 /* in pixels; smaller text cannot be read, and is not drawn */
#define BLEED 8 /* how far a shape may extend beyond its points, in the drawing's pixels */

struct MuxRenderer {
    char *families;
    PangoContext *context;
    GHashTable *texts[MUX_N_FONTS]; /* the PangoLayout of each text, at the current `scale` */
    double scale;
};

typedef struct {
    MuxRenderer *renderer;
    cairo_t *cairo;
    MuxPoint origin;
    double scale;
    bool is_dark;
    double top, bottom; /* the edges of the area to paint, in the drawing's pixels */
} PaintContext;

MuxRenderer *mux_renderer_new(const char *families)
{
    MuxRenderer *renderer = g_new0(MuxRenderer, 1);
    renderer->families = g_strdup(families);
    renderer->context = pango_font_map_create_context(pango_cairo_font_map_get_default());
    /* Font hinting is turned off, because letters that are fitted to pixels do not scale evenly. */
    cairo_font_options_t *options = cairo_font_options_create();
    cairo_font_options_set_hint_metrics(options, CAIRO_HINT_METRICS_OFF);
    cairo_font_options_set_hint_style(options, CAIRO_HINT_STYLE_SLIGHT);
    cairo_font_options_set_antialias(options, CAIRO_ANTIALIAS_GRAY);
    pango_cairo_context_set_font_options(renderer->context, options);
    cairo_font_options_destroy(options);
    for (MuxFont font = 0; font < MUX_N_FONTS; font++)
        renderer->texts[font] =
            g_hash_table_new_full(g_str_hash, g_str_equal, g_free, g_object_unref);
    return renderer;
}

void mux_renderer_free(MuxRenderer *renderer)
{
    for (MuxFont font = 0; font < MUX_N_FONTS; font++)
        g_hash_table_unref(renderer->texts[font]);
    g_object_unref(renderer->context);
    g_free(renderer->families);
    g_free(renderer);
}

static double get_x(const PaintContext *context, int x)
{
    return round((x - context->origin.x) * context->scale);
}

static double get_y(const PaintContext *context, int y)
{
    return round((y - context->origin.y) * context->scale);
}

static void set_source_color(const PaintContext *context, MuxInk ink, double opacity)
{
    const uint32_t color = mux_ink_get_color(ink, context->is_dark);
    cairo_set_source_rgba(context->cairo, (color >> 16) / 255.0, (color >> 8 & 0xff) / 255.0,
                          (color & 0xff) / 255.0, opacity);
}

static PangoLayout *lay_out_text(MuxRenderer *renderer, const MuxShape *text)
{
    PangoLayout *layout = g_hash_table_lookup(renderer->texts[text->font], text->text);
    if (layout)
        return layout;
    PangoFontDescription *font = pango_font_description_new();
    pango_font_description_set_family_static(font, renderer->families);
    pango_font_description_set_weight(font, mux_font_is_bold(text->font) ? PANGO_WEIGHT_BOLD
                                                                         : PANGO_WEIGHT_NORMAL);
    pango_font_description_set_absolute_size(font, mux_font_get_size(text->font) * renderer->scale *
                                                       PANGO_SCALE);
    layout = pango_layout_new(renderer->context);
    pango_layout_set_font_description(layout, font);
    pango_layout_set_text(layout, text->text, -1);
    pango_font_description_free(font);
    g_hash_table_insert(renderer->texts[text->font], g_strdup(text->text), layout);
    return layout;
}

static void paint_text(const PaintContext *context, const MuxShape *text)
{
    if (mux_font_get_size(text->font) * context->scale < SMALLEST_TEXT)
        return;
    PangoLayoutLine *line =
        pango_layout_get_line_readonly(lay_out_text(context->renderer, text), 0);
    PangoRectangle extents;
    pango_layout_line_get_pixel_extents(line, NULL, &extents);
    /* If the font is wider than expected, squeeze the text, so that it fits the space that the
     * layout has reserved. */
    const double room = (text->width + 4) * context->scale;
    const double width = MIN(extents.width, room);
    cairo_save(context->cairo);
    cairo_translate(context->cairo,
                    get_x(context, text->at.x) - (text->align == MUX_ALIGN_END ? round(width) : 0),
                    get_y(context, text->at.y));
    if (extents.width > room)
        cairo_scale(context->cairo, room / extents.width, 1);
    set_source_color(context, text->fill, 1);
    cairo_move_to(context->cairo, 0, 0);
    pango_cairo_show_layout_line(context->cairo, line);
    cairo_restore(context->cairo);
    cairo_new_path(context->cairo);
}

static void add_box_to_cairo_path(const PaintContext *context, const MuxShape *box)
{
    const double left = get_x(context, box->at.x), right = get_x(context, box->at.x + box->width);
    const double top = get_y(context, box->at.y), bottom = get_y(context, box->at.y + box->height);
    const double radius = MIN(box->radius * context->scale, MIN(right - left, bottom - top) / 2);
    cairo_arc(context->cairo, right - radius, top + radius, radius, -G_PI_2, 0);
    cairo_arc(context->cairo, right - radius, bottom - radius, radius, 0, G_PI_2);
    cairo_arc(context->cairo, left + radius, bottom - radius, radius, G_PI_2, G_PI);
    cairo_arc(context->cairo, left + radius, top + radius, radius, G_PI, 3 * G_PI_2);
    cairo_close_path(context->cairo);
}

static void add_line_to_cairo_path(const PaintContext *context, const MuxShape *line)
{
    for (guint i = 0; i < line->strokes->len; i++) {
        const MuxStroke *stroke = &g_array_index(line->strokes, MuxStroke, i);
        const double x = get_x(context, stroke->to.x), y = get_y(context, stroke->to.y);
        const MuxPoint *controls = stroke->controls;
        if (stroke->is_curve)
            cairo_curve_to(context->cairo, get_x(context, controls[0].x),
                           get_y(context, controls[0].y), get_x(context, controls[1].x),
                           get_y(context, controls[1].y), x, y);
        else
            cairo_line_to(context->cairo, x, y);
    }
    if (line->fill != MUX_INK_NONE)
        cairo_close_path(context->cairo);
}

static void fill_and_stroke_shape(const PaintContext *context, const MuxShape *shape)
{
    cairo_t *cairo = context->cairo;
    const double wanted = MAX(shape->thickness, 1) * context->scale;
    const double thickness = MAX(round(wanted), 1);
    /* A line of odd thickness is shifted by half a pixel, so that it stays sharp. */
    const double shift = fmod(thickness, 2) / 2;
    cairo_save(cairo);
    cairo_translate(cairo, shift, shift);
    if (shape->kind == MUX_SHAPE_BOX)
        add_box_to_cairo_path(context, shape);
    else
        add_line_to_cairo_path(context, shape);
    if (shape->fill != MUX_INK_NONE) {
        set_source_color(context, shape->fill, 1);
        cairo_fill_preserve(cairo);
    }
    if (shape->outline != MUX_INK_NONE) {
        const double dashes[] = { shape->dash * context->scale, shape->space * context->scale };
        cairo_set_dash(cairo, dashes, shape->dash > 0 ? 2 : 0, 0);
        cairo_set_line_width(cairo, thickness);
        cairo_set_line_join(cairo, CAIRO_LINE_JOIN_ROUND);
        /* A line that should be thinner than one pixel is drawn one pixel wide, and paler. */
        set_source_color(context, shape->outline, MIN(2 * wanted, 1));
        cairo_stroke(cairo);
    }
    cairo_restore(cairo);
    cairo_new_path(cairo);
}

static bool is_in_view(const PaintContext *context, const MuxShape *shape)
{
    int top = shape->at.y, bottom = shape->at.y + shape->height;
    if (shape->kind == MUX_SHAPE_TEXT)
        top -= mux_font_get_size(shape->font);
    if (shape->strokes) {
        for (guint i = 0; i < shape->strokes->len; i++) {
            const int y = g_array_index(shape->strokes, MuxStroke, i).to.y;
            top = i == 0 ? y : MIN(top, y);
            bottom = i == 0 ? y : MAX(bottom, y);
        }
    }
    return bottom + BLEED >= context->top && top - BLEED <= context->bottom;
}

void mux_renderer_paint(MuxRenderer *renderer, cairo_t *cairo, const MuxDrawing *drawing,
                        double scale, bool is_dark)
{
    if (scale != renderer->scale) {
        renderer->scale = scale;
        for (MuxFont font = 0; font < MUX_N_FONTS; font++)
            g_hash_table_remove_all(renderer->texts[font]);
    }
    double left, top, right, bottom;
    cairo_clip_extents(cairo, &left, &top, &right, &bottom);
    const PaintContext context = { .renderer = renderer,
                                   .cairo = cairo,
                                   .origin = drawing->origin,
                                   .scale = scale,
                                   .is_dark = is_dark,
                                   .top = drawing->origin.y + top / scale,
                                   .bottom = drawing->origin.y + bottom / scale };
    for (guint i = 0; i < drawing->shapes->len; i++) {
        const MuxShape *shape = &g_array_index(drawing->shapes, MuxShape, i);
        if (!is_in_view(&context, shape))
            continue;
        if (shape->kind == MUX_SHAPE_TEXT)
            paint_text(&context, shape);
        else
            fill_and_stroke_shape(&context, shape);
    }
}

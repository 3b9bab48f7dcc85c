#include "board/drawing/shapes.h"

uint32_t mux_ink_get_color(MuxInk ink, bool is_dark)
{
    static const struct {
        uint32_t light, dark;
    } colors[MUX_N_INKS] = {
        [MUX_INK_PAPER] = { .light = 0xffffff, .dark = 0x1e1e1e },
        [MUX_INK_TEXT] = { .light = 0x24262b, .dark = 0xf2f2f2 },
        [MUX_INK_DIM_TEXT] = { .light = 0x62666e, .dark = 0xaaadb3 },
        [MUX_INK_CHIP] = { .light = 0xfbfbfc, .dark = 0x28292b },
        [MUX_INK_HEADER] = { .light = 0xeeeff2, .dark = 0x35363a },
        [MUX_INK_OUTLINE] = { .light = 0x858a93, .dark = 0x7b7f87 },
        [MUX_INK_FAINT] = { .light = 0xd3d6db, .dark = 0x47494e },
        [MUX_INK_WIRE] = { .light = 0x9ca1aa, .dark = 0x6c7078 },
        [MUX_INK_LIVE] = { .light = 0x1a65c4, .dark = 0x82b6f3 },
        [MUX_INK_LIVE_BAND] = { .light = 0xd5e5fa, .dark = 0x263a54 },
        [MUX_INK_FADED_LIVE] = { .light = 0x8fb5e6, .dark = 0x4d7099 },
        [MUX_INK_WARNING] = { .light = 0xa85400, .dark = 0xf5b85a },
        [MUX_INK_WARNING_BAND] = { .light = 0xfde7c6, .dark = 0x4d3a1c },
    };
    return is_dark ? colors[ink].dark : colors[ink].light;
}

static void free_shape_members(void *data)
{
    MuxShape *shape = data;
    g_clear_pointer(&shape->strokes, g_array_unref);
    g_free(shape->text);
}

MuxDrawing *mux_drawing_new_empty(void)
{
    MuxDrawing *drawing = g_new0(MuxDrawing, 1);
    drawing->shapes = g_array_new(FALSE, FALSE, sizeof(MuxShape));
    g_array_set_clear_func(drawing->shapes, free_shape_members);
    return drawing;
}

void mux_drawing_free(MuxDrawing *drawing)
{
    if (!drawing)
        return;
    g_array_unref(drawing->shapes);
    g_free(drawing->title);
    g_free(drawing->description);
    g_free(drawing);
}

void mux_drawing_add(MuxDrawing *drawing, MuxShape shape)
{
    g_array_append_val(drawing->shapes, shape);
}

void mux_drawing_add_text(MuxDrawing *drawing, MuxPoint at, MuxAlign align, MuxFont font,
                          MuxInk ink, const char *text)
{
    mux_drawing_add(drawing, (MuxShape){ .kind = MUX_SHAPE_TEXT,
                                         .fill = ink,
                                         .at = at,
                                         .width = mux_font_measure_text_width(font, text),
                                         .text = g_strdup(text),
                                         .font = font,
                                         .align = align });
}

void mux_drawing_add_dot(MuxDrawing *drawing, MuxPoint centre, int radius, MuxInk ink)
{
    mux_drawing_add(drawing, (MuxShape){ .kind = MUX_SHAPE_BOX,
                                         .fill = ink,
                                         .at = { .x = centre.x - radius, .y = centre.y - radius },
                                         .width = 2 * radius,
                                         .height = 2 * radius,
                                         .radius = radius });
}

void mux_drawing_add_cross(MuxDrawing *drawing, MuxPoint centre)
{
    const int arm = 4;
    mux_drawing_add_dot(drawing, centre, arm + 2, MUX_INK_PAPER);
    for (int rise = -arm; rise <= arm; rise += 2 * arm) {
        const MuxPoint ends[] = { { .x = centre.x - arm, .y = centre.y - rise },
                                  { .x = centre.x + arm, .y = centre.y + rise } };
        mux_drawing_add(drawing,
                        (MuxShape){ .kind = MUX_SHAPE_LINE,
                                    .outline = MUX_INK_DIM_TEXT,
                                    .thickness = 2,
                                    .strokes = mux_strokes_new(ends, G_N_ELEMENTS(ends)) });
    }
}

MuxInk mux_highlight_get_color_role(Highlight highlight)
{
    static const MuxInk inks[N_HIGHLIGHTS] = {
        [HIGHLIGHT_FADED] = MUX_INK_FADED_LIVE,
        [HIGHLIGHT_LIVE] = MUX_INK_LIVE,
        [HIGHLIGHT_DISTURBED] = MUX_INK_WARNING,
        [HIGHLIGHT_POINTED] = MUX_INK_TEXT,
    };
    return inks[highlight];
}

/* A blocked path is drawn as an outline, like a blocked crosspoint in the matrix. */
void mux_drawing_add_path_band(MuxDrawing *drawing, GArray *strokes, LineStyle style,
                               Highlight highlight)
{
    static const MuxInk inks[N_HIGHLIGHTS] = {
        [HIGHLIGHT_FADED] = MUX_INK_LIVE_BAND,
        [HIGHLIGHT_LIVE] = MUX_INK_LIVE_BAND,
        [HIGHLIGHT_DISTURBED] = MUX_INK_WARNING_BAND,
        [HIGHLIGHT_POINTED] = MUX_INK_FAINT,
    };
    mux_drawing_add(drawing,
                    (MuxShape){ .kind = MUX_SHAPE_LINE,
                                .outline = style == LINE_BLOCKED ? MUX_INK_WIRE : inks[highlight],
                                .thickness = style == LINE_BLOCKED ? 4 : 6,
                                .strokes = g_array_ref(strokes) });
}

/* A wire may carry two signal paths, one known for certain and one only assumed. The certain path's
 * line is drawn so that it covers the other's dashes. */
void mux_drawing_add_path_line(MuxDrawing *drawing, GArray *strokes, LineStyle style,
                               Highlight highlight)
{
    static const struct {
        int dash, space;
    } patterns[N_LINE_STYLES] = {
        [LINE_ASSUMED] = { .dash = 2, .space = 3 },
        [LINE_SENT] = { .dash = 12, .space = 3 },
    };
    mux_drawing_add(drawing, (MuxShape){ .kind = MUX_SHAPE_LINE,
                                         .outline = style == LINE_BLOCKED
                                                        ? MUX_INK_PAPER
                                                        : mux_highlight_get_color_role(highlight),
                                         .thickness = 2,
                                         .dash = patterns[style].dash,
                                         .space = patterns[style].space,
                                         .strokes = g_array_ref(strokes) });
}

GArray *mux_strokes_new(const MuxPoint *points, size_t n_points)
{
    GArray *strokes = g_array_new(FALSE, FALSE, sizeof(MuxStroke));
    mux_strokes_extend(strokes, points, n_points);
    return strokes;
}

void mux_strokes_extend(GArray *strokes, const MuxPoint *points, size_t n_points)
{
    for (size_t i = 0; i < n_points; i++) {
        const MuxStroke stroke = { .to = points[i] };
        g_array_append_val(strokes, stroke);
    }
}

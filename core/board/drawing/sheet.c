/* Adds a title, a legend and margins to a board's picture, for use in a report. */
#include "board/drawing/shapes.h"

#define MARGIN 20
#define TITLE_HEIGHT 34
#define MAX_TITLE_WIDTH 900
#define LEGEND_HEIGHT 36
#define SAMPLE_LENGTH 42

/* Draws the legend at the height `y`, and returns its width. */
static int add_legend(MuxDrawing *drawing, int y)
{
    static const struct {
        LineStyle style;
        const char *text;
    } keys[] = {
        { .style = LINE_READ, .text = "read back" },
        { .style = LINE_SENT, .text = "sent" },
        { .style = LINE_ASSUMED, .text = "assumed" },
        { .style = LINE_BLOCKED, .text = "blocked" },
    };
    int x = 0;
    for (size_t i = 0; i < G_N_ELEMENTS(keys); i++) {
        const MuxPoint ends[] = { { .x = x, .y = y }, { .x = x + SAMPLE_LENGTH, .y = y } };
        g_autoptr(GArray) sample = mux_strokes_new(ends, G_N_ELEMENTS(ends));
        mux_drawing_add_path_band(drawing, sample, keys[i].style, HIGHLIGHT_LIVE);
        mux_drawing_add_path_line(drawing, sample, keys[i].style, HIGHLIGHT_LIVE);
        if (keys[i].style == LINE_BLOCKED)
            mux_drawing_add_cross(drawing, (MuxPoint){ .x = x + SAMPLE_LENGTH - 4, .y = y });
        x += SAMPLE_LENGTH + 7;
        mux_drawing_add_text(drawing, (MuxPoint){ .x = x, .y = y + 4 }, MUX_ALIGN_START,
                             MUX_FONT_SMALL, MUX_INK_DIM_TEXT, keys[i].text);
        x += mux_font_measure_text_width(MUX_FONT_SMALL, keys[i].text) + MARGIN;
    }
    return x - MARGIN;
}

MuxDrawing *mux_drawing_new_for_report(MuxBoard *board, const GPtrArray *matched)
{
    g_autoptr(MuxLayout) layout = mux_layout_new(board);
    MuxDrawing *drawing = mux_drawing_new(layout, matched, (MuxPointing){ .path = NULL });

    g_autofree char *title =
        mux_font_shorten_text_to_width(MUX_FONT_TITLE, drawing->title, MAX_TITLE_WIDTH);
    const MuxPoint title_at = { .x = 0, .y = mux_font_get_size(MUX_FONT_TITLE) - TITLE_HEIGHT };
    mux_drawing_add_text(drawing, title_at, MUX_ALIGN_START, MUX_FONT_TITLE, MUX_INK_TEXT, title);
    drawing->width = MAX(drawing->width, mux_font_measure_text_width(MUX_FONT_TITLE, title));
    if (board->outputs->len > 0) {
        drawing->height += LEGEND_HEIGHT;
        const int legend_width = add_legend(drawing, drawing->height - 8);
        drawing->width = MAX(drawing->width, legend_width);
    }
    drawing->origin = (MuxPoint){ .x = -MARGIN, .y = -MARGIN - TITLE_HEIGHT };
    drawing->width += 2 * MARGIN;
    drawing->height += 2 * MARGIN + TITLE_HEIGHT;
    return drawing;
}

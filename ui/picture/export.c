#include "base/files.h"
#include "board/svg.h"
#include "picture/picture.h"
#include "picture/renderer.h"

#include <math.h>

/* a PNG is drawn at this scale, so that it is sharp in print and on a high-resolution screen */
#define PNG_SCALE 2.0
/* The limits on a PNG's size. A picture that would exceed them is drawn at a lower scale. Cairo
 * cannot draw a much longer side. */
#define MAX_PNG_SIDE 32000.0
#define MAX_PNG_PIXELS 64e6

static cairo_status_t append_bytes(void *bytes, const unsigned char *data, unsigned length)
{
    g_byte_array_append(bytes, data, length);
    return CAIRO_STATUS_SUCCESS;
}

static cairo_status_t encode_png(const MuxDrawing *drawing, GByteArray *bytes)
{
    const double width = drawing->width, height = drawing->height;
    const double largest_scale =
        fmin(MAX_PNG_SIDE / fmax(width, height), sqrt(MAX_PNG_PIXELS / (width * height)));
    const double scale = fmin(PNG_SCALE, largest_scale);
    cairo_surface_t *surface = cairo_image_surface_create(
        CAIRO_FORMAT_RGB24, (int)ceil(width * scale), (int)ceil(height * scale));
    cairo_t *cairo = cairo_create(surface);
    cairo_set_source_rgb(cairo, 1, 1, 1);
    cairo_paint(cairo);
    g_autoptr(MuxRenderer) renderer = mux_renderer_new(MUX_SVG_FONTS);
    mux_renderer_paint(renderer, cairo, drawing, scale, false);
    cairo_destroy(cairo);
    const cairo_status_t status = cairo_surface_write_to_png_stream(surface, append_bytes, bytes);
    cairo_surface_destroy(surface);
    return status;
}

static bool save_png(const MuxDrawing *drawing, const char *path, GError **error)
{
    g_autoptr(MuxFileDraft) draft = mux_file_draft_open(path, MUX_SAVE_REPLACE, error);
    if (!draft)
        return false;
    g_autoptr(GByteArray) bytes = g_byte_array_new();
    const cairo_status_t status = encode_png(drawing, bytes);
    if (status != CAIRO_STATUS_SUCCESS)
        return mux_fail(error, MUX_ERROR_WRITE,
                        "cannot make %s: %s\nSave the picture as SVG instead.", path,
                        cairo_status_to_string(status));
    return mux_file_draft_write(draft, (const char *)bytes->data, bytes->len, error) &&
           mux_file_draft_finish(draft, error);
}

bool mux_picture_export(MuxBoard *board, const GPtrArray *matched, const char *path, GError **error)
{
    g_autofree char *lower_case = g_ascii_strdown(path, -1);
    const bool is_png = g_str_has_suffix(lower_case, ".png");
    if (!is_png && !g_str_has_suffix(lower_case, ".svg"))
        return mux_fail(error, MUX_ERROR_INPUT,
                        "cannot tell the picture format from the name %s\n"
                        "End the name with .svg or .png.",
                        path);
    g_autoptr(MuxDrawing) drawing = mux_drawing_new_for_report(board, matched);
    if (is_png)
        return save_png(drawing, path, error);
    g_autofree char *svg = mux_drawing_format_svg(drawing);
    return mux_file_save(path, svg, MUX_SAVE_REPLACE, error);
}

#include "picture/canvas.h"

#include "common/paint.h"
#include "common/widgets.h"
#include "picture/renderer.h"

#include <math.h>

#define N_ORIENTATIONS 2

struct _MuxCanvas {
    MuxScrollable parent;
    MuxDrawing *drawing;
    MuxRenderer *renderer; /* created when it is first needed */
    double scale;
    /* By GtkOrientation. */
    int corner[N_ORIENTATIONS]; /* the position of the drawing's top left corner in the widget */
    double drag_start[N_ORIENTATIONS]; /* the scroll position at the start of the drag */
};

G_DEFINE_FINAL_TYPE(MuxCanvas, mux_canvas, MUX_TYPE_SCROLLABLE)

static GtkAdjustment *get_adjustment(MuxCanvas *self, GtkOrientation orientation)
{
    return mux_scrollable_get_adjustment(MUX_SCROLLABLE(self), orientation);
}

static void place_drawing(MuxCanvas *self, GtkOrientation orientation, int length, int room)
{
    const int total = (int)floor(length * self->scale) + 2 * MUX_CANVAS_MARGIN;
    const int scrolled =
        mux_scrollable_configure(MUX_SCROLLABLE(self), orientation, MAX(total, room), room);
    self->corner[orientation] = MUX_CANVAS_MARGIN + MAX(room - total, 0) / 2 - scrolled;
}

static void size_allocate(GtkWidget *widget, int width, int height, G_GNUC_UNUSED int baseline)
{
    MuxCanvas *self = MUX_CANVAS(widget);
    place_drawing(self, GTK_ORIENTATION_HORIZONTAL, self->drawing ? self->drawing->width : 0,
                  width);
    place_drawing(self, GTK_ORIENTATION_VERTICAL, self->drawing ? self->drawing->height : 0,
                  height);
    gtk_widget_queue_draw(widget);
}

static void snapshot(GtkWidget *widget, GtkSnapshot *snapshot)
{
    MuxCanvas *self = MUX_CANVAS(widget);
    if (!self->drawing)
        return;
    if (!self->renderer) {
        const PangoFontDescription *font =
            pango_context_get_font_description(gtk_widget_get_pango_context(widget));
        self->renderer = mux_renderer_new(pango_font_description_get_family(font));
    }
    const bool is_dark = mux_paint_get_text_color(widget, 1).green > 0.5F;
    const double density = gtk_widget_get_scale_factor(widget);
    const graphene_rect_t bounds = GRAPHENE_RECT_INIT(0, 0, (float)gtk_widget_get_width(widget),
                                                      (float)gtk_widget_get_height(widget));
    cairo_t *cairo = gtk_snapshot_append_cairo(snapshot, &bounds);
    cairo_translate(cairo, self->corner[GTK_ORIENTATION_HORIZONTAL],
                    self->corner[GTK_ORIENTATION_VERTICAL]);
    cairo_scale(cairo, 1 / density, 1 / density);
    mux_renderer_paint(self->renderer, cairo, self->drawing, self->scale * density, is_dark);
    cairo_destroy(cairo);
}

static void begin_drag(MuxCanvas *self)
{
    for (GtkOrientation way = 0; way < N_ORIENTATIONS; way++)
        self->drag_start[way] = gtk_adjustment_get_value(get_adjustment(self, way));
}

static void scroll_by_drag(MuxCanvas *self, double x, double y)
{
    const double moved[N_ORIENTATIONS] = {
        [GTK_ORIENTATION_HORIZONTAL] = x, [GTK_ORIENTATION_VERTICAL] = y
    };
    for (GtkOrientation way = 0; way < N_ORIENTATIONS; way++)
        gtk_adjustment_set_value(get_adjustment(self, way), self->drag_start[way] - moved[way]);
}

static void finalize(GObject *object)
{
    MuxCanvas *self = MUX_CANVAS(object);
    mux_drawing_free(self->drawing);
    g_clear_pointer(&self->renderer, mux_renderer_free);
    G_OBJECT_CLASS(mux_canvas_parent_class)->finalize(object);
}

static void mux_canvas_class_init(MuxCanvasClass *class)
{
    G_OBJECT_CLASS(class)->finalize = finalize;
    GTK_WIDGET_CLASS(class)->size_allocate = size_allocate;
    GTK_WIDGET_CLASS(class)->snapshot = snapshot;
    gtk_widget_class_set_accessible_role(GTK_WIDGET_CLASS(class), GTK_ACCESSIBLE_ROLE_IMG);
}

static void mux_canvas_init(MuxCanvas *self)
{
    self->scale = 1;
    GtkEventController *drag = mux_widget_connect_controller(
        GTK_WIDGET(self), gtk_gesture_drag_new(), "drag-begin", G_CALLBACK(begin_drag), self);
    g_signal_connect_swapped(drag, "drag-update", G_CALLBACK(scroll_by_drag), self);
}

MuxCanvas *mux_canvas_new(void)
{
    return g_object_new(MUX_TYPE_CANVAS, NULL);
}

void mux_canvas_set_drawing(MuxCanvas *self, MuxDrawing *drawing)
{
    if (!self->drawing || g_strcmp0(self->drawing->description, drawing->description) != 0)
        mux_widget_set_accessible_description(GTK_WIDGET(self), drawing->description);
    mux_drawing_free(self->drawing);
    self->drawing = drawing;
    gtk_widget_queue_allocate(GTK_WIDGET(self));
}

void mux_canvas_set_scale(MuxCanvas *self, double scale)
{
    if (scale == self->scale)
        return;
    self->scale = scale;
    gtk_widget_queue_allocate(GTK_WIDGET(self));
}

MuxPoint mux_canvas_find_point(MuxCanvas *self, double x, double y)
{
    return (MuxPoint){
        .x = (int)floor((x - self->corner[GTK_ORIENTATION_HORIZONTAL]) / self->scale),
        .y = (int)floor((y - self->corner[GTK_ORIENTATION_VERTICAL]) / self->scale),
    };
}

static void scroll_to_point_along_axis(MuxCanvas *self, GtkOrientation orientation, int position)
{
    GtkAdjustment *adjustment = get_adjustment(self, orientation);
    const double wanted = MUX_CANVAS_MARGIN + position * self->scale;
    const double start = gtk_adjustment_get_value(adjustment);
    const double page = gtk_adjustment_get_page_size(adjustment);
    if (wanted < start + MUX_LAYOUT_PITCH || wanted > start + page - MUX_LAYOUT_PITCH)
        gtk_adjustment_set_value(adjustment, wanted - page / 2);
}

void mux_canvas_scroll_to_point(MuxCanvas *self, MuxPoint point)
{
    scroll_to_point_along_axis(self, GTK_ORIENTATION_HORIZONTAL, point.x);
    scroll_to_point_along_axis(self, GTK_ORIENTATION_VERTICAL, point.y);
}

#include "picture/picture.h"

#include "common/paint.h"
#include "common/widgets.h"
#include "picture/canvas.h"

#include <math.h>

/* The limits of the picture's zoom factor, at the default font size. */
#define LARGEST_SCALE 1.1
#define SMALLEST_READABLE_SCALE 0.75

#define MIN_LENGTH 96
#define MAX_NATURAL_HEIGHT 400
#define BUTTON_INSET 14 /* the margin that keeps the buttons clear of the scroll bars */

struct _MuxPicture {
    GtkWidget parent;
    GtkWidget *scroller;
    GtkWidget *side_bar, *bottom_bar; /* the picture's scroll bars */
    MuxCanvas *canvas;
    GtkWidget *fit_button; /* shown only while the whole picture would be too small to read */

    MuxLayout *layout;
    GPtrArray *matched;
    /* the signal path that the user points at; its `hops` is NULL if there is none */
    MuxSignalPath pointed;
    GPtrArray *disturbed;

    const MuxBox *pressed; /* the chip on which a click began */
};

G_DEFINE_FINAL_TYPE(MuxPicture, mux_picture, GTK_TYPE_WIDGET)

static guint device_activated_signal;

static void redraw(MuxPicture *self)
{
    const MuxPointing pointing = { .path = self->pointed.hops ? &self->pointed : NULL,
                                   .disturbed = self->disturbed };
    mux_canvas_set_drawing(self->canvas, mux_drawing_new(self->layout, self->matched, pointing));
}

static void clear_hovered_path(MuxPicture *self)
{
    g_clear_pointer(&self->pointed.hops, g_array_unref);
    g_ptr_array_set_size(self->disturbed, 0);
}

/* Returns the size of the desktop's font, as a multiple of the usual size. */
static double get_font_scale(MuxPicture *self)
{
    return mux_paint_scale_for_font(GTK_WIDGET(self), 100) / 100.0;
}

static void measure(GtkWidget *widget, GtkOrientation orientation, G_GNUC_UNUSED int for_size,
                    int *minimum, int *natural, G_GNUC_UNUSED int *minimum_baseline,
                    G_GNUC_UNUSED int *natural_baseline)
{
    MuxPicture *self = MUX_PICTURE(widget);
    *minimum = *natural = MIN_LENGTH;
    if (self->layout && orientation == GTK_ORIENTATION_VERTICAL) {
        const int height =
            mux_paint_scale_for_font(widget, self->layout->height) + 2 * MUX_CANVAS_MARGIN;
        *natural = CLAMP(height, MIN_LENGTH, MAX_NATURAL_HEIGHT);
    }
}

static double find_scale_to_fit(int length, int room)
{
    return (double)MAX(room - 2 * MUX_CANVAS_MARGIN, 1) / MAX(length, 1);
}

static void place_scrollbar(GtkWidget *bar, int width, int height)
{
    GtkAdjustment *adjustment = gtk_scrollbar_get_adjustment(GTK_SCROLLBAR(bar));
    mux_widget_set_child_visible(bar, gtk_adjustment_get_upper(adjustment) >
                                          gtk_adjustment_get_page_size(adjustment));
    if (gtk_orientable_get_orientation(GTK_ORIENTABLE(bar)) == GTK_ORIENTATION_VERTICAL) {
        const int thickness = mux_widget_measure(bar, GTK_ORIENTATION_HORIZONTAL, -1);
        mux_widget_place(bar, width - thickness, 0, thickness, height);
    } else {
        const int thickness = mux_widget_measure(bar, GTK_ORIENTATION_VERTICAL, -1);
        mux_widget_place(bar, 0, height - thickness, width, thickness);
    }
}

static void size_allocate(GtkWidget *widget, int width, int height, G_GNUC_UNUSED int baseline)
{
    MuxPicture *self = MUX_PICTURE(widget);
    const double usual = get_font_scale(self), smallest = usual * SMALLEST_READABLE_SCALE;
    const double across = find_scale_to_fit(self->layout ? self->layout->width : 0, width);
    const double down = find_scale_to_fit(self->layout ? self->layout->height : 0, height);
    const double whole = fmin(fmin(across, down), usual * LARGEST_SCALE);
    const bool is_readable = whole >= smallest;
    const bool shows_whole =
        is_readable || gtk_toggle_button_get_active(GTK_TOGGLE_BUTTON(self->fit_button));
    mux_canvas_set_scale(self->canvas, shows_whole ? whole : CLAMP(across, smallest, usual));
    mux_widget_place(self->scroller, 0, 0, width, height);
    place_scrollbar(self->side_bar, width, height);
    place_scrollbar(self->bottom_bar, width, height);

    mux_widget_set_child_visible(self->fit_button, !is_readable);
    const int button_width = mux_widget_measure(self->fit_button, GTK_ORIENTATION_HORIZONTAL, -1);
    const int button_height = mux_widget_measure(self->fit_button, GTK_ORIENTATION_VERTICAL, -1);
    mux_widget_place(self->fit_button, width - button_width - BUTTON_INSET,
                     height - button_height - BUTTON_INSET, button_width, button_height);
}

static const MuxBox *find_chip(MuxPicture *self, double x, double y)
{
    if (!self->layout)
        return NULL;
    const MuxBox *box =
        mux_layout_find_box(self->layout, mux_canvas_find_point(self->canvas, x, y));
    return box && box->device ? box : NULL;
}

static void update_cursor_for_pointer(MuxPicture *self, double x, double y)
{
    GtkWidget *canvas = GTK_WIDGET(self->canvas);
    const bool is_on_chip = find_chip(self, x, y) != NULL;
    if (is_on_chip != (gtk_widget_get_cursor(canvas) != NULL))
        gtk_widget_set_cursor_from_name(canvas, is_on_chip ? "pointer" : NULL);
}

static void on_button_pressed(MuxPicture *self, double x, double y)
{
    self->pressed = find_chip(self, x, y);
}

static void on_button_released(MuxPicture *self, double moved_x, double moved_y)
{
    const MuxBox *chip = g_steal_pointer(&self->pressed);
    const bool is_drag =
        gtk_drag_check_threshold(GTK_WIDGET(self), 0, 0, (int)moved_x, (int)moved_y);
    if (!chip || is_drag)
        return;
    /* Take a reference to the device, because a signal handler may replace the array of devices. */
    g_autoptr(MuxDevice) device = mux_device_ref(self->matched->pdata[chip->device->index]);
    g_signal_emit(self, device_activated_signal, 0, device);
}

static void dispose(GObject *object)
{
    mux_widget_clear(GTK_WIDGET(object));
    G_OBJECT_CLASS(mux_picture_parent_class)->dispose(object);
}

static void finalize(GObject *object)
{
    MuxPicture *self = MUX_PICTURE(object);
    clear_hovered_path(self);
    g_ptr_array_unref(self->disturbed);
    g_ptr_array_unref(self->matched);
    mux_layout_free(self->layout);
    G_OBJECT_CLASS(mux_picture_parent_class)->finalize(object);
}

static void mux_picture_class_init(MuxPictureClass *class)
{
    G_OBJECT_CLASS(class)->dispose = dispose;
    G_OBJECT_CLASS(class)->finalize = finalize;
    GTK_WIDGET_CLASS(class)->measure = measure;
    GTK_WIDGET_CLASS(class)->size_allocate = size_allocate;
    device_activated_signal = g_signal_new("device-activated", MUX_TYPE_PICTURE, G_SIGNAL_RUN_LAST,
                                           0, NULL, NULL, NULL, G_TYPE_NONE, 1, G_TYPE_POINTER);
}

static GtkWidget *add_scrollbar(MuxPicture *self, GtkOrientation orientation)
{
    GtkWidget *bar = gtk_scrollbar_new(
        orientation, mux_scrollable_get_adjustment(MUX_SCROLLABLE(self->canvas), orientation));
    gtk_widget_add_css_class(bar, "overlay-indicator");
    gtk_widget_set_parent(bar, GTK_WIDGET(self));
    return bar;
}

static void mux_picture_init(MuxPicture *self)
{
    self->matched = mux_devices_new();
    self->disturbed = g_ptr_array_new();

    self->canvas = mux_canvas_new();
    GtkWidget *canvas = GTK_WIDGET(self->canvas);
    mux_widget_set_accessible_name(canvas, "Picture of the board");
    mux_widget_connect_controller(canvas, gtk_event_controller_motion_new(), "motion",
                                  G_CALLBACK(update_cursor_for_pointer), self);
    GtkEventController *click = mux_widget_connect_controller(
        canvas, gtk_gesture_drag_new(), "drag-begin", G_CALLBACK(on_button_pressed), self);
    g_signal_connect_swapped(click, "drag-end", G_CALLBACK(on_button_released), self);
    self->scroller = gtk_scrolled_window_new();
    gtk_scrolled_window_set_child(GTK_SCROLLED_WINDOW(self->scroller), canvas);
    gtk_widget_set_parent(self->scroller, GTK_WIDGET(self));
    /* Do not use GTK's own scroll bars. The picture's scale is chosen during layout, which is too
     * late for GTK to show or hide them. */
    gtk_scrolled_window_set_policy(GTK_SCROLLED_WINDOW(self->scroller), GTK_POLICY_EXTERNAL,
                                   GTK_POLICY_EXTERNAL);
    self->side_bar = add_scrollbar(self, GTK_ORIENTATION_VERTICAL);
    self->bottom_bar = add_scrollbar(self, GTK_ORIENTATION_HORIZONTAL);

    self->fit_button = gtk_toggle_button_new();
    gtk_button_set_icon_name(GTK_BUTTON(self->fit_button), "zoom-fit-best-symbolic");
    mux_widget_set_accessible_name(self->fit_button, "Show the whole board");
    gtk_widget_set_tooltip_text(self->fit_button, "Show the whole board");
    gtk_widget_add_css_class(self->fit_button, "circular");
    gtk_widget_add_css_class(self->fit_button, "osd");
    g_signal_connect_swapped(self->fit_button, "toggled", G_CALLBACK(gtk_widget_queue_allocate),
                             self);
    gtk_widget_set_parent(self->fit_button, GTK_WIDGET(self));
}

GtkWidget *mux_picture_new(void)
{
    return g_object_new(MUX_TYPE_PICTURE, NULL);
}

void mux_picture_show(MuxPicture *self, MuxBoard *board, const GPtrArray *matched)
{
    GPtrArray *devices = mux_devices_new();
    for (guint i = 0; i < matched->len; i++)
        g_ptr_array_add(devices, mux_device_ref(matched->pdata[i]));
    g_ptr_array_unref(self->matched);
    self->matched = devices;
    if (!self->layout || self->layout->board != board) {
        clear_hovered_path(self);
        self->pressed = NULL;
        mux_layout_free(self->layout);
        self->layout = mux_layout_new(board);
        gtk_widget_queue_resize(GTK_WIDGET(self));
    }
    redraw(self);
}

/* Scrolls to the output at the end of the path, if the picture is too large to show the whole
 * path. */
static void scroll_to_end_of_path(MuxPicture *self, const MuxSignalPath *path)
{
    if (path->hops->len == 0)
        return;
    const MuxSignalHop *last = &g_array_index(path->hops, MuxSignalHop, path->hops->len - 1);
    const MuxBoxPort *port = mux_layout_find_port(self->layout, last->at);
    if (port)
        mux_canvas_scroll_to_point(self->canvas, port->at);
}

void mux_picture_highlight_hovered_route(MuxPicture *self, const MuxSignalPath *path,
                                         const GPtrArray *disturbed)
{
    const bool was_pointing = self->pointed.hops || self->disturbed->len > 0;
    if (!self->layout || (!was_pointing && !path && !disturbed))
        return;
    clear_hovered_path(self);
    if (path) {
        self->pointed = (MuxSignalPath){ .input = path->input, .hops = g_array_copy(path->hops) };
        scroll_to_end_of_path(self, path);
    }
    if (disturbed) {
        for (guint i = 0; i < disturbed->len; i++)
            g_ptr_array_add(self->disturbed, disturbed->pdata[i]);
    }
    redraw(self);
}

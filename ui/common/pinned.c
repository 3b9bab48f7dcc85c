#include "common/pinned.h"

struct _MuxPinned {
    AdwBin parent;
    GtkAdjustment *across;
    int inset;
    int room; /* the width in view, or 0 while nothing scrolls */
    guint room_source;
};

G_DEFINE_FINAL_TYPE(MuxPinned, mux_pinned, ADW_TYPE_BIN)

static int fit(GtkWidget *widget, int width)
{
    const int room = MUX_PINNED(widget)->room;
    int least;
    gtk_widget_measure(gtk_widget_get_first_child(widget), GTK_ORIENTATION_HORIZONTAL, -1, &least,
                       NULL, NULL, NULL);
    return room ? MIN(MAX(room, least), width) : width;
}

static GtkSizeRequestMode get_request_mode(GtkWidget *widget)
{
    return GTK_SIZE_REQUEST_HEIGHT_FOR_WIDTH;
}

static void measure(GtkWidget *widget, GtkOrientation orientation, int for_size, int *minimum,
                    int *natural, int *minimum_baseline, int *natural_baseline)
{
    const int width = orientation == GTK_ORIENTATION_VERTICAL ? fit(widget, for_size) : -1;
    gtk_widget_measure(gtk_widget_get_first_child(widget), orientation, width, minimum, natural,
                       NULL, NULL);
}

static void allocate(GtkWidget *widget, int width, int height, int baseline)
{
    const int shown = fit(widget, width);
    const int x = MIN((int)gtk_adjustment_get_value(MUX_PINNED(widget)->across), width - shown);
    gtk_widget_size_allocate(gtk_widget_get_first_child(widget),
                             &(GtkAllocation){ x, 0, shown, height }, -1);
}

static gboolean take_room(void *data)
{
    MuxPinned *pinned = data;
    const int page = (int)gtk_adjustment_get_page_size(pinned->across);
    const int room = gtk_adjustment_get_upper(pinned->across) > page ? page - pinned->inset : 0;
    if (room != pinned->room)
        gtk_widget_queue_resize(GTK_WIDGET(pinned));
    pinned->room = room;
    pinned->room_source = 0;
    return G_SOURCE_REMOVE;
}

/* It changes during layout, when no new size may be asked for. */
static void on_room_changed(MuxPinned *pinned)
{
    if (!pinned->room_source)
        pinned->room_source = g_idle_add_full(G_PRIORITY_HIGH_IDLE, take_room, pinned, NULL);
}

static void dispose(GObject *object)
{
    g_clear_handle_id(&MUX_PINNED(object)->room_source, g_source_remove);
    G_OBJECT_CLASS(mux_pinned_parent_class)->dispose(object);
}

static void mux_pinned_class_init(MuxPinnedClass *class)
{
    G_OBJECT_CLASS(class)->dispose = dispose;
}

static void mux_pinned_init(MuxPinned *pinned)
{
    gtk_widget_set_layout_manager(GTK_WIDGET(pinned),
                                  gtk_custom_layout_new(get_request_mode, measure, allocate));
}

GtkWidget *mux_pinned_new(GtkWidget *child, GtkAdjustment *across, int inset)
{
    MuxPinned *pinned = g_object_new(MUX_TYPE_PINNED, "child", child, NULL);
    pinned->across = across;
    pinned->inset = inset;
    g_signal_connect_object(across, "changed", G_CALLBACK(on_room_changed), pinned,
                            G_CONNECT_SWAPPED);
    g_signal_connect_object(across, "value-changed", G_CALLBACK(gtk_widget_queue_allocate), pinned,
                            G_CONNECT_SWAPPED);
    on_room_changed(pinned);
    return GTK_WIDGET(pinned);
}

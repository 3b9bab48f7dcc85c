#include "panes.h"

#include "common/paint.h"
#include "common/widgets.h"
#include "model/properties.h"

/* A window below this width counts as narrow. The full header bar, with an alarm, needs almost this
 * much. */
#define NARROW_WINDOW 1170
#define WIDE_WINDOW 1580
#define SIDEBAR_WIDTH 205
#define WIDE_SIDEBAR_WIDTH 256
/* If the right pane asks for less width than this, it is folded and shows only its heading. */
#define MIN_OPEN_PANE_WIDTH 200
#define CARD_WIDTH 260
#define CARD_HEIGHT 300

struct _MuxPanes {
    GtkWidget parent;
    GSimpleAction *sidebar_action, *right_pane_action;
    bool sidebar_hidden, narrow_sidebar_shown, right_pane_hidden;
    bool is_narrow;
    guint width_source;
};

G_DEFINE_FINAL_TYPE(MuxPanes, mux_panes, GTK_TYPE_WIDGET)

/* Folding */

bool mux_panes_is_narrow(MuxPanes *self)
{
    g_return_val_if_fail(MUX_IS_PANES(self), false);
    return self->is_narrow;
}

bool mux_panes_should_show_sidebar(MuxPanes *self)
{
    g_return_val_if_fail(MUX_IS_PANES(self), false);
    return self->is_narrow ? self->narrow_sidebar_shown : !self->sidebar_hidden;
}

bool mux_panes_should_show_right_pane(MuxPanes *self)
{
    g_return_val_if_fail(MUX_IS_PANES(self), false);
    return !self->right_pane_hidden;
}

static void emit_changed(MuxPanes *self)
{
    g_simple_action_set_state(self->sidebar_action,
                              g_variant_new_boolean(mux_panes_should_show_sidebar(self)));
    g_simple_action_set_state(self->right_pane_action,
                              g_variant_new_boolean(!self->right_pane_hidden));
    g_signal_emit_by_name(self, "changed");
}

static void set_sidebar(MuxPanes *self, bool shown)
{
    if (self->is_narrow)
        mux_property_set_bool(self, "narrow-sidebar-shown", &self->narrow_sidebar_shown, shown);
    else
        mux_property_set_bool(self, "sidebar-hidden", &self->sidebar_hidden, !shown);
    emit_changed(self);
}

void mux_panes_open_sidebar(MuxPanes *self)
{
    g_return_if_fail(MUX_IS_PANES(self));
    set_sidebar(self, true);
}

static void on_sidebar_toggled(MuxPanes *self, GVariant *shown)
{
    set_sidebar(self, g_variant_get_boolean(shown));
}

static void on_right_pane_toggled(MuxPanes *self, GVariant *shown)
{
    mux_property_set_bool(self, "right-pane-hidden", &self->right_pane_hidden,
                          !g_variant_get_boolean(shown));
    emit_changed(self);
}

static void update_for_new_width(void *data)
{
    MuxPanes *self = data;
    self->width_source = 0;
    self->is_narrow = gtk_widget_get_width(GTK_WIDGET(self)) < NARROW_WINDOW;
    emit_changed(self);
}

void mux_panes_restore(MuxPanes *self, GtkApplicationWindow *window, MuxPreferences *preferences)
{
    g_return_if_fail(MUX_IS_PANES(self) && GTK_IS_APPLICATION_WINDOW(window));
    mux_preferences_bind(preferences, "window", "sidebar_hidden", self, "sidebar-hidden");
    mux_preferences_bind(preferences, "window", "narrow_sidebar_shown", self,
                         "narrow-sidebar-shown");
    mux_preferences_bind(preferences, "window", "status_hidden", self, "right-pane-hidden");
    g_action_map_add_action(G_ACTION_MAP(window), G_ACTION(self->sidebar_action));
    g_action_map_add_action(G_ACTION_MAP(window), G_ACTION(self->right_pane_action));
    int width, height;
    gtk_window_get_default_size(GTK_WINDOW(window), &width, &height);
    self->is_narrow = width < NARROW_WINDOW;
    emit_changed(self);
}

/* Layout */

typedef struct {
    GtkWidget *sidebar, *pages, *right_pane, *strip, *card;
} Children;

/* The widths of the panes. A hidden pane has the width 0. */
typedef struct {
    int sidebar, pages, right_pane, strip;
    bool is_pane_in_strip;
} Widths;

static Children get_children(GtkWidget *widget)
{
    Children children = { .sidebar = gtk_widget_get_first_child(widget) };
    children.pages = gtk_widget_get_next_sibling(children.sidebar);
    children.right_pane = gtk_widget_get_next_sibling(children.pages);
    children.strip = gtk_widget_get_next_sibling(children.right_pane);
    children.card = gtk_widget_get_next_sibling(children.strip);
    return children;
}

static int get_least_width(GtkWidget *child)
{
    int least;
    gtk_widget_measure(child, GTK_ORIENTATION_HORIZONTAL, -1, &least, NULL, NULL, NULL);
    return least;
}

static int get_least_height(GtkWidget *child, int width)
{
    int least;
    gtk_widget_measure(child, GTK_ORIENTATION_VERTICAL, MAX(width, get_least_width(child)), &least,
                       NULL, NULL, NULL);
    return least;
}

static Widths compute_pane_widths(GtkWidget *widget, const Children *children, int width)
{
    Widths widths = { .right_pane = mux_widget_measure(children->right_pane,
                                                       GTK_ORIENTATION_HORIZONTAL, -1) };
    if (gtk_widget_get_visible(children->sidebar))
        widths.sidebar = mux_paint_scale_for_font(widget, width < WIDE_WINDOW ? SIDEBAR_WIDTH
                                                                              : WIDE_SIDEBAR_WIDTH);
    widths.is_pane_in_strip = widths.right_pane < MIN_OPEN_PANE_WIDTH;
    widths.pages = width - widths.sidebar - (widths.is_pane_in_strip ? 0 : widths.right_pane);
    widths.strip = width - widths.sidebar - (widths.is_pane_in_strip ? widths.right_pane : 0);
    return widths;
}

static void measure(GtkWidget *widget, GtkOrientation orientation, int for_size, int *minimum,
                    int *natural, int *minimum_baseline, int *natural_baseline)
{
    const Children children = get_children(widget);
    if (orientation == GTK_ORIENTATION_HORIZONTAL) {
        /* Find the minimum width of the whole widget. To do so, compute the pane widths for a total
         * width of 0. Each flexible child then gets a negative width, which is minus the width of
         * its fixed neighbours. Subtracting that from the child's own minimum adds those neighbours
         * to it. */
        const Widths widths = compute_pane_widths(widget, &children, 0);
        *minimum = MAX(get_least_width(children.pages) - widths.pages,
                       get_least_width(children.strip) - widths.strip);
    } else {
        const Widths widths =
            compute_pane_widths(widget, &children, for_size < 0 ? NARROW_WINDOW : for_size);
        const int sidebar = get_least_height(children.sidebar, widths.sidebar);
        const int pages = get_least_height(children.pages, widths.pages);
        const int right_pane = get_least_height(children.right_pane, widths.right_pane);
        const int strip = get_least_height(children.strip, widths.strip);
        *minimum = MAX(sidebar, MAX(pages, right_pane) + strip);
    }
    *natural = *minimum;
}

static void place_if_visible(GtkWidget *child, int x, int y, int width, int height)
{
    if (gtk_widget_get_visible(child))
        mux_widget_place(child, x, y, width, height);
}

static void size_allocate(GtkWidget *widget, int width, int height, int baseline)
{
    MuxPanes *self = MUX_PANES(widget);
    const Children children = get_children(widget);
    const Widths widths = compute_pane_widths(widget, &children, width);
    const int strip_height = mux_widget_measure(children.strip, GTK_ORIENTATION_VERTICAL,
                                                MAX(widths.strip, get_least_width(children.strip)));
    const int strip_top = height - strip_height;
    place_if_visible(children.sidebar, 0, 0, widths.sidebar, height);
    place_if_visible(children.pages, widths.sidebar, 0, widths.pages, strip_top);
    place_if_visible(children.strip, widths.sidebar, strip_top, widths.strip, strip_height);
    place_if_visible(children.right_pane, width - widths.right_pane,
                     widths.is_pane_in_strip ? strip_top : 0, widths.right_pane,
                     widths.is_pane_in_strip ? strip_height : strip_top);
    const int card_width = mux_paint_scale_for_font(widget, CARD_WIDTH);
    const int card_height = MIN(mux_paint_scale_for_font(widget, CARD_HEIGHT), height);
    place_if_visible(children.card, width - card_width, height - card_height, card_width,
                     card_height);
    /* Handle the change later, because no widget may be shown or hidden during layout. */
    if (self->is_narrow != (width < NARROW_WINDOW) && !self->width_source)
        self->width_source = g_idle_add_once(update_for_new_width, self);
}

/* Draws the children. A folded right pane sits at the end of the log strip, so the separator line
 * above the strip is drawn across that pane too. */
static void snapshot(GtkWidget *widget, GtkSnapshot *snapshot)
{
    const Children children = get_children(widget);
    GtkAllocation pane;
    gtk_widget_get_allocation(children.right_pane, &pane);
    if (gtk_widget_get_visible(children.right_pane) && pane.y > 0) {
        const GdkRGBA line = mux_paint_get_text_color(widget, 0.15F);
        mux_paint_fill(snapshot, &line, pane.x, pane.y, pane.width, 1);
    }
    GTK_WIDGET_CLASS(mux_panes_parent_class)->snapshot(widget, snapshot);
}

static GtkSizeRequestMode get_request_mode(GtkWidget *widget)
{
    return GTK_SIZE_REQUEST_HEIGHT_FOR_WIDTH;
}

static void dispose(GObject *object)
{
    MuxPanes *self = MUX_PANES(object);
    g_clear_handle_id(&self->width_source, g_source_remove);
    g_clear_object(&self->sidebar_action);
    g_clear_object(&self->right_pane_action);
    mux_widget_clear(GTK_WIDGET(self));
    G_OBJECT_CLASS(mux_panes_parent_class)->dispose(object);
}

static void mux_panes_class_init(MuxPanesClass *class)
{
    static const MuxProperty properties[] = {
        { .name = "sidebar-hidden",
          .type = G_TYPE_BOOLEAN,
          .offset = offsetof(MuxPanes, sidebar_hidden),
          .writable = true },
        { .name = "narrow-sidebar-shown",
          .type = G_TYPE_BOOLEAN,
          .offset = offsetof(MuxPanes, narrow_sidebar_shown),
          .writable = true },
        { .name = "right-pane-hidden",
          .type = G_TYPE_BOOLEAN,
          .offset = offsetof(MuxPanes, right_pane_hidden),
          .writable = true },
        { .name = NULL },
    };
    GtkWidgetClass *widget = GTK_WIDGET_CLASS(class);
    G_OBJECT_CLASS(class)->dispose = dispose;
    widget->measure = measure;
    widget->snapshot = snapshot;
    widget->size_allocate = size_allocate;
    widget->get_request_mode = get_request_mode;
    mux_properties_install(G_OBJECT_CLASS(class), properties);
    mux_signal_add(G_OBJECT_CLASS(class), "changed", G_TYPE_NONE);
    gtk_widget_class_set_accessible_role(widget, GTK_ACCESSIBLE_ROLE_GROUP);
}

static void mux_panes_init(MuxPanes *self)
{
    self->sidebar_action =
        g_simple_action_new_stateful("sidebar", NULL, g_variant_new_boolean(TRUE));
    self->right_pane_action =
        g_simple_action_new_stateful("status-pane", NULL, g_variant_new_boolean(TRUE));
    mux_signal_connect(self, self->sidebar_action, "change-state", G_CALLBACK(on_sidebar_toggled));
    mux_signal_connect(self, self->right_pane_action, "change-state",
                       G_CALLBACK(on_right_pane_toggled));
}

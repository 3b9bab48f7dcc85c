#include "matrix/routes-view.h"

#include "bytes/byte-strip.h"
#include "common/heading.h"
#include "common/hint.h"
#include "common/widgets.h"
#include "matrix/chip-matrix.h"
#include "registers/registers-view.h"
#include "settings/settings.h"
#include "status/meters.h"

static bool can_scroll(GtkAdjustment *adjustment)
{
    return gtk_adjustment_get_upper(adjustment) > gtk_adjustment_get_page_size(adjustment);
}

static bool is_at_end(GtkAdjustment *adjustment)
{
    return gtk_adjustment_get_value(adjustment) + gtk_adjustment_get_page_size(adjustment) >=
           gtk_adjustment_get_upper(adjustment);
}

static gboolean update_jump_button(void *data)
{
    GtkWidget *button = data;
    if (!gtk_widget_get_root(button))
        return G_SOURCE_REMOVE;
    MuxMatrix *matrix = g_object_get_data(data, "matrix");
    GtkAdjustment *adjustment = g_object_get_data(data, "adjustment");
    if (adjustment ==
        mux_scrollable_get_adjustment(MUX_SCROLLABLE(matrix), GTK_ORIENTATION_VERTICAL))
        gtk_button_set_label(data, mux_matrix_is_scrolled_to_settings(matrix) ? "Routes ↑"
                                                                              : "Settings ↓");
    else
        gtk_button_set_label(data, is_at_end(adjustment) ? "← Back" : "More →");
    gtk_widget_set_visible(button, can_scroll(adjustment));
    return G_SOURCE_REMOVE;
}

/* Schedules an update of the button. It cannot be updated now, because the adjustment changes
 * during layout, when no widget may change its size. */
static void on_scrolled(GtkWidget *button)
{
    g_idle_add_full(G_PRIORITY_HIGH_IDLE, update_jump_button, g_object_ref(button), g_object_unref);
}

/* Scrolls sideways by half a page. A whole page would skip columns, because the row names cover
 * part of the page. */
static void scroll_half_page_sideways(MuxScrollable *matrix)
{
    GtkAdjustment *across = mux_scrollable_get_adjustment(matrix, GTK_ORIENTATION_HORIZONTAL);
    const double next = gtk_adjustment_get_value(across) + gtk_adjustment_get_page_size(across) / 2;
    gtk_adjustment_set_value(across, is_at_end(across) ? 0 : next);
}

/* Returns a button that calls `jump(matrix)`. The button is visible only if the matrix can be
 * scrolled with `adjustment`. */
static GtkWidget *new_jump_button(GtkWidget *matrix, GtkAdjustment *adjustment, GCallback jump)
{
    GtkWidget *button = g_object_new(GTK_TYPE_BUTTON, "has-frame", FALSE, "valign",
                                     GTK_ALIGN_CENTER, "visible", FALSE, NULL);
    g_object_set_data(G_OBJECT(button), "matrix", matrix);
    g_object_set_data(G_OBJECT(button), "adjustment", adjustment);
    g_signal_connect_swapped(button, "clicked", jump, matrix);
    g_signal_connect_object(adjustment, "changed", G_CALLBACK(on_scrolled), button,
                            G_CONNECT_SWAPPED);
    g_signal_connect_object(adjustment, "value-changed", G_CALLBACK(on_scrolled), button,
                            G_CONNECT_SWAPPED);
    return button;
}

static GtkWidget *put_meters_above_settings(GtkWidget *meters, GtkWidget *settings)
{
    GtkWidget *column = gtk_box_new(GTK_ORIENTATION_VERTICAL, 0);
    gtk_box_append(GTK_BOX(column), meters);
    gtk_box_append(GTK_BOX(column), settings);
    return column;
}

static GtkWidget *build_view(MuxDeviceModel *model, void *owners)
{
    GMenuModel *menu = g_object_get_data(owners, "menu");
    GtkWidget *meters = mux_meters_new(g_object_get_data(owners, "readings"), model);
    const MuxChip *chip = mux_device_model_get_shown_device(model)->chip;
    const bool has_nothing_to_set = !chip->n_fields && !chip->n_actions;
    if (!meters && (chip->is_plain || has_nothing_to_set))
        return mux_registers_page_new(model, menu);
    GtkWidget *heading = mux_heading_new(model, menu), *settings = mux_settings_panel_new(model);
    GtkWidget *matrix = mux_chip_matrix_new(
                  model, meters ? put_meters_above_settings(meters, settings) : settings),
              *bytes = mux_byte_strip_new(model);
    GtkWidget *scroller = g_object_new(GTK_TYPE_SCROLLED_WINDOW, "child", matrix, "vexpand", TRUE,
                                       "focusable", FALSE, NULL);
    gtk_widget_set_name(matrix, "matrix");
    gtk_widget_set_name(bytes, "bytes");
    GtkAdjustment *across = gtk_scrolled_window_get_hadjustment(GTK_SCROLLED_WINDOW(scroller));
    GtkAdjustment *down = gtk_scrolled_window_get_vadjustment(GTK_SCROLLED_WINDOW(scroller));
    gtk_box_append(GTK_BOX(heading),
                   new_jump_button(matrix, across, G_CALLBACK(scroll_half_page_sideways)));
    if (chip->n_blocks && gtk_widget_get_first_child(settings))
        gtk_box_append(
            GTK_BOX(heading),
            new_jump_button(matrix, down, G_CALLBACK(mux_matrix_toggle_scroll_to_settings)));

    GtkBox *page = GTK_BOX(gtk_box_new(GTK_ORIENTATION_VERTICAL, 0));
    gtk_widget_add_css_class(GTK_WIDGET(page), "view");
    gtk_box_append(page, heading);
    gtk_box_append(page, scroller);
    gtk_box_append(page, bytes);
    gtk_box_append(page, mux_hint_lines_new(model, "Point at a crosspoint or a setting to see what "
                                                   "it does, and what a click would send."));
    return GTK_WIDGET(page);
}

GtkWidget *mux_routes_view_new(GMenuModel *device_menu, MuxReadings *readings)
{
    g_autoptr(GObject) owners = g_object_new(G_TYPE_OBJECT, NULL);
    g_object_set_data_full(owners, "menu", g_object_ref(device_menu), g_object_unref);
    g_object_set_data(owners, "readings", readings);
    return mux_device_view_new(build_view, owners);
}

void mux_routes_view_focus_matrix(MuxDeviceView *view)
{
    mux_device_view_focus(view, "matrix");
}

void mux_routes_view_focus_bytes(MuxDeviceView *view)
{
    mux_device_view_focus(view, "bytes");
}

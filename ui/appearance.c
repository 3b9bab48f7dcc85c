#include "appearance.h"

#define GROUP "window"
#define PREFERENCES_KEY "mux-preferences"
#define USUAL_WIDTH 1600
#define USUAL_HEIGHT 960
/* The number of pixels to leave free for the desktop's panels. Wayland does not report their
 * size. */
#define PANEL_ROOM 100

static void on_style_chosen(GSimpleAction *action, GVariant *value, void *preferences)
{
    const char *style = g_variant_get_string(value, NULL);
    AdwColorScheme scheme = ADW_COLOR_SCHEME_DEFAULT;
    if (g_str_equal(style, "light"))
        scheme = ADW_COLOR_SCHEME_FORCE_LIGHT;
    else if (g_str_equal(style, "dark"))
        scheme = ADW_COLOR_SCHEME_FORCE_DARK;
    adw_style_manager_set_color_scheme(adw_style_manager_get_default(), scheme);
    mux_preferences_set(preferences, GROUP, "style", style);
    g_simple_action_set_state(action, value);
}

/* Finds the least and the greatest width and height of all monitors. It is not yet known which
 * monitor the window will be on. */
static void measure_monitors(GtkRequisition *smallest, GtkRequisition *largest)
{
    GListModel *monitors = gdk_display_get_monitors(gdk_display_get_default());
    *smallest = (GtkRequisition){ .width = G_MAXINT, .height = G_MAXINT };
    *largest = (GtkRequisition){ .width = 0, .height = 0 };
    for (guint i = 0; i < g_list_model_get_n_items(monitors); i++) {
        g_autoptr(GdkMonitor) monitor = g_list_model_get_item(monitors, i);
        GdkRectangle area;
        gdk_monitor_get_geometry(monitor, &area);
        if (area.width <= PANEL_ROOM || area.height <= PANEL_ROOM)
            continue;
        smallest->width = MIN(smallest->width, area.width);
        smallest->height = MIN(smallest->height, area.height);
        largest->width = MAX(largest->width, area.width);
        largest->height = MAX(largest->height, area.height);
    }
}

static void on_first_frame(GdkFrameClock *clock, GtkWindow *window)
{
    g_signal_handlers_disconnect_by_func(clock, on_first_frame, window);
    mux_preferences_bind(g_object_get_data(G_OBJECT(window), PREFERENCES_KEY), GROUP, "maximized",
                         window, "maximized");
}

static void on_realize(GtkWidget *window)
{
    g_signal_connect_object(gtk_widget_get_frame_clock(window), "after-paint",
                            G_CALLBACK(on_first_frame), window, G_CONNECT_AFTER);
}

/* Maximizes the window if it was maximized last time. On Wayland that is done after its first
 * frame, because Weston 10 kills a program that asks earlier. */
static void restore_maximized(GtkWindow *window, MuxPreferences *preferences)
{
    if (!g_str_equal(G_OBJECT_TYPE_NAME(gdk_display_get_default()), "GdkWaylandDisplay")) {
        mux_preferences_bind(preferences, GROUP, "maximized", window, "maximized");
        return;
    }
    g_object_set_data_full(G_OBJECT(window), PREFERENCES_KEY, g_object_ref(preferences),
                           g_object_unref);
    g_signal_connect(window, "realize", G_CALLBACK(on_realize), NULL);
}

/* Restores the window's size. A saved size must fit on the largest monitor. The default size must
 * fit on the smallest. */
static void restore_size(GtkWindow *window, MuxPreferences *preferences)
{
    GtkRequisition smallest, largest;
    measure_monitors(&smallest, &largest);
    /* Make the window a little smaller than the screen, to leave room for the desktop's panels.
     * Only a compositing desktop, such as Wayland, needs this. A classic window manager leaves that
     * room by itself. */
    const int room = gdk_display_is_composited(gdk_display_get_default()) ? PANEL_ROOM : 0;
    gtk_window_set_default_size(window, MIN(USUAL_WIDTH, smallest.width - room),
                                MIN(USUAL_HEIGHT, smallest.height - room));
    mux_preferences_bind(preferences, GROUP, "width", window, "default-width");
    mux_preferences_bind(preferences, GROUP, "height", window, "default-height");
    restore_maximized(window, preferences);
    if (!largest.width)
        return;
    int width, height;
    gtk_window_get_default_size(window, &width, &height);
    gtk_window_set_default_size(window, width > largest.width ? largest.width - room : width,
                                height > largest.height ? largest.height - room : height);
}

void mux_appearance_restore(GtkApplicationWindow *window, MuxPreferences *preferences)
{
    static const GActionEntry style = { .name = "style",
                                        .activate = NULL,
                                        .parameter_type = "s",
                                        .state = "'desktop'",
                                        .change_state = on_style_chosen };
    g_return_if_fail(GTK_IS_APPLICATION_WINDOW(window) && MUX_IS_PREFERENCES(preferences));
    restore_size(GTK_WINDOW(window), preferences);
    g_action_map_add_action_entries(G_ACTION_MAP(window), &style, 1, preferences);
    g_autofree char *saved =
        g_key_file_get_string(mux_preferences_get_file(preferences), GROUP, "style", NULL);
    if (saved)
        g_action_group_change_action_state(G_ACTION_GROUP(window), "style",
                                           g_variant_new_string(saved));
}

/* Chooses the software renderer. It is fast enough for text and flat shapes, and loading OpenGL
 * would take a fifth of the start time. */
void mux_appearance_choose_renderer(void)
{
    g_setenv("GSK_RENDERER", "cairo", FALSE);
    if (g_strcmp0(g_getenv("GSK_RENDERER"), "cairo") != 0)
        return;
    if (gtk_get_minor_version() >= 16)
        g_setenv("GDK_DISABLE", "gl", FALSE);
    else
        g_setenv("GDK_DEBUG", "gl-disable", FALSE);
}

/* The window's size, panes and style: their actions, and keeping them for the next start. */
#include "window-private.h"

#define GROUP "window"
#define LARGEST_WIDTH 1600
#define LARGEST_HEIGHT 960

static void on_style(GSimpleAction *action, GVariant *value, void *data)
{
    const char *style = g_variant_get_string(value, NULL);
    AdwColorScheme scheme = ADW_COLOR_SCHEME_DEFAULT;
    if (g_str_equal(style, "light"))
        scheme = ADW_COLOR_SCHEME_FORCE_LIGHT;
    else if (g_str_equal(style, "dark"))
        scheme = ADW_COLOR_SCHEME_FORCE_DARK;
    adw_style_manager_set_color_scheme(adw_style_manager_get_default(), scheme);
    g_key_file_set_string(mux_session_get_settings(MUX_WINDOW(data)->session), GROUP, "style",
                          style);
    g_simple_action_set_state(action, value);
}

static void add_pane(MuxWindow *window, const char *name, GtkWidget *pane, const char *hidden_key)
{
    GKeyFile *file = mux_session_get_settings(window->session);
    gtk_widget_set_visible(pane, !g_key_file_get_boolean(file, GROUP, hidden_key, NULL));
    g_autoptr(GPropertyAction) action = g_property_action_new(name, pane, "visible");
    g_action_map_add_action(G_ACTION_MAP(window), G_ACTION(action));
}

static int get_size(GKeyFile *file, const char *key, int usual, int most)
{
    const int saved = g_key_file_get_integer(file, GROUP, key, NULL);
    return MIN(saved > 0 ? saved : usual, most);
}

static gboolean free_divider(GtkWidget *paned, GdkFrameClock *clock, void *data)
{
    const MuxWindow *window = data;
    if (!gtk_widget_get_height(paned))
        return G_SOURCE_CONTINUE;
    gtk_paned_set_position(window->paned, gtk_paned_get_position(window->paned));
    gtk_widget_set_size_request(GTK_WIDGET(window->log), -1, -1);
    return G_SOURCE_REMOVE;
}

void mux_window_restore_layout(MuxWindow *window)
{
    GKeyFile *file = mux_session_get_settings(window->session);
    GdkRectangle screen = { 0, 0, LARGEST_WIDTH, LARGEST_HEIGHT };
    g_autoptr(GdkMonitor) monitor =
        g_list_model_get_item(gdk_display_get_monitors(gdk_display_get_default()), 0);
    if (monitor)
        gdk_monitor_get_geometry(monitor, &screen);
    const int height = get_size(file, "height", LARGEST_HEIGHT, screen.height);
    gtk_window_set_default_size(GTK_WINDOW(window),
                                get_size(file, "width", LARGEST_WIDTH, screen.width), height);
    if (g_key_file_get_boolean(file, GROUP, "maximized", NULL))
        gtk_window_maximize(GTK_WINDOW(window));
    /* Until the divider is dragged, a paned gives its end child the height that it asks for. */
    const int log = get_size(file, "log_height", MAX(height / 2 - 228, 150), height * 3 / 4);
    gtk_widget_set_size_request(GTK_WIDGET(window->log), -1, log);
    gtk_widget_add_tick_callback(GTK_WIDGET(window->paned), free_divider, window, NULL);

    add_pane(window, "sidebar", window->sidebar, "sidebar_hidden");
    add_pane(window, "status-pane", window->status_pane, "status_hidden");
    static const GActionEntry style[] = { { "style", NULL, "s", "'desktop'", on_style } };
    g_action_map_add_action_entries(G_ACTION_MAP(window), style, 1, window);
    g_autofree char *saved = g_key_file_get_string(file, GROUP, "style", NULL);
    if (saved)
        g_action_group_change_action_state(G_ACTION_GROUP(window), "style",
                                           g_variant_new_string(saved));
}

void mux_window_save_layout(MuxWindow *window)
{
    GKeyFile *file = mux_session_get_settings(window->session);
    int width, height;
    gtk_window_get_default_size(GTK_WINDOW(window), &width, &height);
    g_key_file_set_integer(file, GROUP, "width", width);
    g_key_file_set_integer(file, GROUP, "height", height);
    g_key_file_set_boolean(file, GROUP, "maximized", gtk_window_is_maximized(GTK_WINDOW(window)));
    g_key_file_set_integer(file, GROUP, "log_height",
                           gtk_widget_get_height(GTK_WIDGET(window->log)));
    g_key_file_set_boolean(file, GROUP, "sidebar_hidden", !gtk_widget_get_visible(window->sidebar));
    g_key_file_set_boolean(file, GROUP, "status_hidden",
                           !gtk_widget_get_visible(window->status_pane));
}

#include "bars/adapter-button.h"

#include "base/words.h"
#include "common/widgets.h"

/* In a narrow window the name is shortened, but to no fewer characters than this. */
#define MIN_NAME_CHARS 13

struct _MuxAdapterButton {
    AdwBin parent;
    MuxConnection *connection;
    MuxAdapterList *adapters;
    GtkImage *icon;
    GtkLabel *name, *detail;
};

G_DEFINE_FINAL_TYPE(MuxAdapterButton, mux_adapter_button, ADW_TYPE_BIN)

static void update_button(MuxAdapterButton *self)
{
    const MuxBenchInfo *info = mux_connection_get_info(self->connection);
    const MuxConnectionState state = mux_connection_get_state(self->connection);
    const bool simulated = mux_connection_get_simulator(self->connection) != NULL;
    const bool closed = state == MUX_CONNECTION_ABSENT || state == MUX_CONNECTION_DISCONNECTED;
    g_autofree char *speed = info->clock_hz ? mux_format_speed(info->clock_hz) : NULL;
    const char *const details[] = {
        [MUX_CONNECTION_DISCONNECTED] = "disconnected",
        [MUX_CONNECTION_ABSENT] = info->label ? "disconnected" : NULL,
        [MUX_CONNECTION_OPEN] = speed,
        [MUX_CONNECTION_LISTENING] = "listening",
    };
    const char *icon = simulated ? "applications-science-symbolic" : "drive-harddisk-usb-symbolic";
    icon = closed ? "action-unavailable-symbolic" : icon;
    if (g_strcmp0(icon, gtk_image_get_icon_name(self->icon)) != 0)
        gtk_image_set_from_icon_name(self->icon, icon);
    const char *name = info->label ? info->label : "No adapter";
    name = state == MUX_CONNECTION_CONNECTING ? "Connecting…" : name;
    mux_label_set_text_or_hide(self->name, name);
    gtk_label_set_width_chars(self->name, (int)MIN(g_utf8_strlen(name, -1), MIN_NAME_CHARS));
    mux_label_set_text_or_hide(self->detail, details[state]);
    mux_widget_set_class(GTK_WIDGET(self), "simulated", simulated && !closed);
    mux_widget_set_class(GTK_WIDGET(self), "absent", state == MUX_CONNECTION_ABSENT);
}

static uint32_t get_default_speed(MuxConnection *connection)
{
    const uint32_t board_hz = mux_connection_get_board(connection)->board->hz;
    return board_hz ? board_hz : MUX_SPEED_STANDARD;
}

/* Returns a text that explains why the real SCL rate differs from the chosen speed. Returns NULL if
 * they are the same. Free the result. */
static char *explain_why_clock_differs_from_speed(MuxConnection *connection)
{
    const uint32_t clock_hz = mux_connection_get_info(connection)->clock_hz;
    guint hz;
    g_object_get(connection, "speed", &hz, NULL);
    hz = hz ? hz : get_default_speed(connection);
    if (mux_connection_get_state(connection) != MUX_CONNECTION_OPEN || clock_hz == hz)
        return NULL;
    if (!clock_hz)
        return g_strdup("This adapter's driver sets the bus speed, and does not report it.");
    g_autofree char *clock = mux_format_speed(clock_hz);
    const GPtrArray *devices = mux_connection_get_devices(connection);
    const MuxChip *slowest = NULL;
    for (guint i = 0; i < devices->len; i++) {
        const MuxDevice *device = devices->pdata[i];
        if (device->chip->max_hz < (slowest ? slowest->max_hz : hz))
            slowest = device->chip;
    }
    hz = slowest ? slowest->max_hz : hz;
    g_autofree char *limit = mux_format_speed(hz);
    GString *text = g_string_new(NULL);
    g_string_printf(text, "The clock is %s.", clock);
    if (slowest)
        g_string_append_printf(text, " The %s allows at most %s.", slowest->name, limit);
    if (clock_hz != hz && g_str_has_prefix(mux_connection_get_info(connection)->id, "/"))
        g_string_append(text, " The adapter's driver sets this speed.");
    else if (clock_hz != hz)
        g_string_append_printf(text,
                               " This adapter keeps SCL high for only a third of each clock. At "
                               "the full %s, that high time would be shorter than I²C allows.",
                               limit);
    return g_string_free(text, FALSE);
}

static GMenu *add_section(GMenu *menu, const char *title)
{
    g_autoptr(GMenu) section = g_menu_new();
    g_menu_append_section(menu, title, G_MENU_MODEL(section));
    return section;
}

static void fill_menu(GtkMenuButton *button, void *data)
{
    const MuxAdapterButton *self = data;
    const MuxConnectionState state = mux_connection_get_state(self->connection);
    const bool closed = state == MUX_CONNECTION_ABSENT || state == MUX_CONNECTION_DISCONNECTED;
    g_autoptr(GMenu) menu = g_menu_new();
    GMenu *section = add_section(menu, "Adapter");
    const GPtrArray *found = mux_adapter_list_get(self->adapters);
    for (guint i = 0; i < found->len; i++) {
        const MuxAdapter *adapter = found->pdata[i];
        mux_menu_append_choice(section, adapter->label, "win.adapter",
                               g_variant_new_string(adapter->id));
    }
    g_menu_append(section, closed ? "_Connect" : "_Disconnect",
                  closed ? "win.reconnect" : "win.disconnect");

    section = add_section(menu, "Speed");
    g_autofree char *usual = mux_format_speed(get_default_speed(self->connection));
    g_autofree char *automatic = g_strdup_printf(
        mux_connection_get_board(self->connection)->board->hz ? "As the Board File Says, up to %s"
                                                              : "Default, up to %s",
        usual);
    mux_menu_append_choice(section, automatic, "win.speed", g_variant_new_uint32(0));
    mux_menu_append_choice(section, "Standard, up to 100 kHz", "win.speed",
                           g_variant_new_uint32(MUX_SPEED_STANDARD));
    mux_menu_append_choice(section, "Fast, up to 400 kHz", "win.speed",
                           g_variant_new_uint32(MUX_SPEED_FAST));
    g_autofree char *why = explain_why_clock_differs_from_speed(self->connection);
    g_autoptr(GMenuItem) note = g_menu_item_new(NULL, NULL);
    g_menu_item_set_attribute(note, "custom", "s", "note");
    if (why)
        g_menu_append_item(section, note);
    g_menu_append(section, "Wait for Clock S_tretching", "win.stretch");

    section = add_section(menu, NULL);
    g_menu_append(section, "_Scan the Bus", "win.scan");
    g_menu_append(section, "Check the _Wiring…", "win.doctor");
    if (mux_connection_get_simulator(self->connection)) {
        section = add_section(menu, "Simulated Board");
        g_menu_append(section, "_Refuse a Byte", "win.refuse-byte");
        g_menu_append(section, "Cycle _Power", "win.cycle-power");
    }
    gtk_menu_button_set_menu_model(button, G_MENU_MODEL(menu));
    if (!why)
        return;
    GtkWidget *label = mux_paragraph_new(why, "dim-label menu-note");
    g_object_set(label, "width-chars", 36, "max-width-chars", 36, NULL);
    gtk_popover_menu_add_child(GTK_POPOVER_MENU(gtk_menu_button_get_popover(button)), label,
                               "note");
}

static void mux_adapter_button_class_init(MuxAdapterButtonClass *class)
{
    gtk_widget_class_set_css_name(GTK_WIDGET_CLASS(class), "adapter");
}

static void mux_adapter_button_init(MuxAdapterButton *self)
{
    self->icon = GTK_IMAGE(gtk_image_new());
    self->name = GTK_LABEL(mux_label_new(NULL, NULL));
    gtk_label_set_ellipsize(self->name, PANGO_ELLIPSIZE_END);
    self->detail = GTK_LABEL(mux_label_new(NULL, "detail"));
    GtkBox *box = GTK_BOX(gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 6));
    gtk_box_append(box, GTK_WIDGET(self->icon));
    GtkBox *lines = g_object_new(GTK_TYPE_BOX, "orientation", GTK_ORIENTATION_VERTICAL, "valign",
                                 GTK_ALIGN_CENTER, NULL);
    gtk_box_append(lines, GTK_WIDGET(self->name));
    gtk_box_append(lines, GTK_WIDGET(self->detail));
    gtk_box_append(box, GTK_WIDGET(lines));
    GtkMenuButton *button =
        g_object_new(GTK_TYPE_MENU_BUTTON, "child", box, "always-show-arrow", TRUE, NULL);
    mux_menu_button_set_accessible_name(button, "Adapter");
    gtk_menu_button_set_create_popup_func(button, fill_menu, self, NULL);
    adw_bin_set_child(ADW_BIN(self), GTK_WIDGET(button));
}

GtkWidget *mux_adapter_button_new(MuxConnection *connection, MuxAdapterList *adapters)
{
    g_return_val_if_fail(MUX_IS_CONNECTION(connection) && MUX_IS_ADAPTER_LIST(adapters), NULL);
    MuxAdapterButton *self = g_object_new(MUX_TYPE_ADAPTER_BUTTON, NULL);
    self->connection = connection;
    self->adapters = adapters;
    mux_widget_update_now_and_on_signal(self, connection, "notify::state",
                                        G_CALLBACK(update_button));
    mux_widget_update_now_and_on_signal(self, connection, "notify::clock-hz",
                                        G_CALLBACK(update_button));
    return GTK_WIDGET(self);
}

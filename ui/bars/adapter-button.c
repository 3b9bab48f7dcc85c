#include "bars/adapter-button.h"

#include "base/words.h"
#include "common/widgets.h"

struct _MuxAdapterButton {
    AdwBin parent;
    MuxSession *session;
    GtkMenuButton *button;
    GtkImage *icon;
    GtkLabel *name, *speed;
};

G_DEFINE_FINAL_TYPE(MuxAdapterButton, mux_adapter_button, ADW_TYPE_BIN)

static void update(MuxAdapterButton *self)
{
    const MuxLink *link = mux_session_get_link(self->session);
    const bool listening = mux_session_get_mode(self->session) == MUX_MODE_LISTEN;
    const bool absent = !link->open && !link->connecting && !listening;
    g_autofree char *speed = link->open && link->clock_hz ? mux_format_speed(link->clock_hz) : NULL;
    const char *name = link->label ? link->label : "No adapter";
    const char *detail = listening ? "listening" : speed;
    if (absent && link->label)
        detail = "disconnected";
    const char *icon =
        link->simulated ? "applications-science-symbolic" : "drive-harddisk-usb-symbolic";
    if (absent)
        icon = "action-unavailable-symbolic";
    if (g_strcmp0(icon, gtk_image_get_icon_name(self->icon)) != 0)
        gtk_image_set_from_icon_name(self->icon, icon);
    mux_label_show(self->name, link->connecting ? "Connecting…" : name);
    mux_label_show(self->speed, link->connecting ? NULL : detail);
    mux_widget_set_class(GTK_WIDGET(self), "simulated", link->simulated && !absent);
    mux_widget_set_class(GTK_WIDGET(self), "absent", absent);
}

static void add_choice(GMenu *menu, const char *text, const char *action, GVariant *target)
{
    g_auto(GStrv) parts = g_strsplit(text, "_", -1);
    g_autofree char *label = g_strjoinv("__", parts);
    g_autoptr(GMenuItem) item = g_menu_item_new(label, NULL);
    g_menu_item_set_action_and_target_value(item, action, target);
    g_menu_append_item(menu, item);
}

static void fill_menu(GtkMenuButton *button, void *data)
{
    const MuxAdapterButton *self = data;
    const GPtrArray *found = mux_session_get_link(self->session)->adapters;
    g_autoptr(GMenu) adapters = g_menu_new();
    for (size_t i = 0; i < found->len; i++) {
        const MuxAdapter *adapter = found->pdata[i];
        add_choice(adapters, adapter->label, "win.adapter", g_variant_new_string(adapter->id));
    }
    g_autoptr(GMenu) speeds = g_menu_new();
    add_choice(speeds, "Standard, up to 100 kHz", "win.speed",
               g_variant_new_uint32(MUX_SPEED_STANDARD));
    add_choice(speeds, "Fast, up to 400 kHz", "win.speed", g_variant_new_uint32(MUX_SPEED_FAST));
    g_autoptr(GMenu) tools = g_menu_new();
    g_menu_append(tools, "_Scan the Bus", "win.scan");
    g_menu_append(tools, "Check the _Wiring…", "win.doctor");
    g_autoptr(GMenu) menu = g_menu_new();
    g_menu_append_section(menu, "Adapter", G_MENU_MODEL(adapters));
    g_menu_append_section(menu, "Speed", G_MENU_MODEL(speeds));
    g_menu_append_section(menu, NULL, G_MENU_MODEL(tools));
    gtk_menu_button_set_menu_model(button, G_MENU_MODEL(menu));
}

static void mux_adapter_button_class_init(MuxAdapterButtonClass *class)
{
    gtk_widget_class_set_css_name(GTK_WIDGET_CLASS(class), "adapter");
}

static void mux_adapter_button_init(MuxAdapterButton *self)
{
    self->icon = GTK_IMAGE(gtk_image_new());
    self->name = GTK_LABEL(mux_label_new(NULL, NULL));
    g_object_set(self->name, "ellipsize", PANGO_ELLIPSIZE_END, "max-width-chars", 28, NULL);
    self->speed = GTK_LABEL(mux_label_new(NULL, "speed"));
    GtkBox *box = GTK_BOX(gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 6));
    gtk_box_append(box, GTK_WIDGET(self->icon));
    gtk_box_append(box, GTK_WIDGET(self->name));
    gtk_box_append(box, GTK_WIDGET(self->speed));
    self->button =
        g_object_new(GTK_TYPE_MENU_BUTTON, "child", box, "always-show-arrow", TRUE, "tooltip-text",
                     "The adapter, and the true rate of its clock", NULL);
    mux_menu_button_set_name(self->button, "Adapter");
    gtk_menu_button_set_create_popup_func(self->button, fill_menu, self, NULL);
    adw_bin_set_child(ADW_BIN(self), GTK_WIDGET(self->button));
}

GtkWidget *mux_adapter_button_new(MuxSession *session)
{
    MuxAdapterButton *self = g_object_new(MUX_TYPE_ADAPTER_BUTTON, NULL);
    self->session = session;
    mux_widget_follow(self, session, "changed", G_CALLBACK(update));
    return GTK_WIDGET(self);
}

#include "registers/registers-view.h"

#include "common/heading.h"
#include "common/hint.h"
#include "common/widgets.h"
#include "map/memory-page.h"
#include "map/plain-page.h"
#include "registers/register-table.h"

#define POWER_ON (-1)

typedef struct {
    MuxDeviceModel *model;
    MuxRegisterTable *table;
    GtkMenuButton *compare;
    GArray *presets; /* a list of MuxNamedPatch: the presets in the menu */
} Page;

static void free_page(void *data)
{
    Page *page = data;
    g_clear_pointer(&page->presets, g_array_unref);
    g_free(page);
}

static void on_search(const Page *page, GtkEditable *entry)
{
    mux_register_table_search(page->table, gtk_editable_get_text(entry));
}

static void on_only_differences(const Page *page, GtkCheckButton *check)
{
    mux_register_table_set_only_differences(page->table, gtk_check_button_get_active(check));
}

static void fill_compare_menu(GtkMenuButton *button, void *data)
{
    Page *page = data;
    g_clear_pointer(&page->presets, g_array_unref);
    page->presets = mux_device_model_list_presets(page->model);
    g_autoptr(GMenu) menu = g_menu_new();
    mux_menu_append_choice(menu, "Power-on", "registers.compare", g_variant_new_int32(POWER_ON));
    for (guint i = 0; i < page->presets->len; i++)
        mux_menu_append_choice(menu, g_array_index(page->presets, MuxNamedPatch, i).name,
                               "registers.compare", g_variant_new_int32((int32_t)i));
    gtk_menu_button_set_menu_model(button, G_MENU_MODEL(menu));
}

static void compare_with_preset_or_power_on(const Page *page, int32_t nth)
{
    const bool is_preset = page->presets && nth >= 0 && (guint)nth < page->presets->len;
    const MuxNamedPatch *preset =
        is_preset ? &g_array_index(page->presets, MuxNamedPatch, nth) : NULL;
    g_autofree char *label = g_strdup_printf("Compare with %s", preset ? preset->name : "Power-on");
    gtk_label_set_label(GTK_LABEL(gtk_menu_button_get_child(page->compare)), label);
    mux_menu_button_set_accessible_name(page->compare, label);
    mux_register_table_set_reference_preset(page->table, preset ? preset->patch : NULL);
}

static void on_compare(GSimpleAction *action, GVariant *nth, void *page)
{
    compare_with_preset_or_power_on(page, g_variant_get_int32(nth));
}

static void on_read_all(const Page *page)
{
    mux_device_model_request_read(page->model, MUX_READ_REGISTERS | MUX_READ_STATUS);
}

static void add_compare_controls(Page *page, GtkBox *tools)
{
    static const GActionEntry entry = { .name = "compare",
                                        .activate = on_compare,
                                        .parameter_type = "i" };
    g_autoptr(GSimpleActionGroup) group = g_simple_action_group_new();
    g_action_map_add_action_entries(G_ACTION_MAP(group), &entry, 1, page);
    gtk_widget_insert_action_group(GTK_WIDGET(tools), "registers", G_ACTION_GROUP(group));
    GtkWidget *label = g_object_new(GTK_TYPE_LABEL, "ellipsize", PANGO_ELLIPSIZE_END, NULL);
    page->compare = g_object_new(GTK_TYPE_MENU_BUTTON, "child", label, "always-show-arrow", TRUE,
                                 "has-frame", FALSE, NULL);
    gtk_menu_button_set_create_popup_func(page->compare, fill_compare_menu, page, NULL);
    GtkWidget *only = gtk_check_button_new_with_label("Only differences");
    g_signal_connect_swapped(only, "toggled", G_CALLBACK(on_only_differences), page);
    gtk_box_append(tools, GTK_WIDGET(page->compare));
    gtk_box_append(tools, only);
    compare_with_preset_or_power_on(page, POWER_ON);
}

static void add_read_all_button(Page *page, GtkBox *tools)
{
    GtkWidget *button = gtk_button_new_with_label("Read All");
    g_signal_connect_swapped(button, "clicked", G_CALLBACK(on_read_all), page);
    gtk_box_append(tools, button);
}

static GtkWidget *new_tools(Page *page)
{
    const MuxChip *chip = mux_device_model_get_shown_device(page->model)->chip;
    GtkBox *tools = g_object_new(GTK_TYPE_BOX, "spacing", 8, NULL);
    gtk_widget_add_css_class(GTK_WIDGET(tools), "register-tools");
    GtkWidget *search = g_object_new(GTK_TYPE_SEARCH_ENTRY, "name", "search", "placeholder-text",
                                     "Search registers", "max-width-chars", 26, NULL);
    mux_widget_set_accessible_name(search, "Search registers");
    g_signal_connect_swapped(search, "search-changed", G_CALLBACK(on_search), page);
    gtk_box_append(tools, search);
    if (chip->n_fields)
        add_compare_controls(page, tools);
    gtk_box_append(tools, g_object_new(GTK_TYPE_BOX, "hexpand", TRUE, NULL));
    if (chip->readable || chip->n_status_registers)
        add_read_all_button(page, tools);
    return GTK_WIDGET(tools);
}

GtkWidget *mux_registers_page_new(MuxDeviceModel *model, GMenuModel *device_menu)
{
    g_return_val_if_fail(MUX_IS_DEVICE_MODEL(model), NULL);
    if (mux_device_model_get_shown_device(model)->chip->is_plain)
        return mux_plain_page_new(model, device_menu);
    if (mux_device_model_get_shown_device(model)->chip->memory)
        return mux_memory_page_new(model, device_menu);
    GtkBox *box = GTK_BOX(gtk_box_new(GTK_ORIENTATION_VERTICAL, 0));
    Page *page = g_new(Page, 1);
    *page = (Page){ .model = model, .table = MUX_REGISTER_TABLE(mux_register_table_new(model)) };
    g_object_set_data_full(G_OBJECT(box), "page", page, free_page);
    gtk_widget_set_name(GTK_WIDGET(page->table), "matrix");
    GtkWidget *scroller = g_object_new(GTK_TYPE_SCROLLED_WINDOW, "child", page->table, "vexpand",
                                       TRUE, "focusable", FALSE, NULL);
    gtk_widget_add_css_class(GTK_WIDGET(box), "view");
    gtk_box_append(box, mux_heading_new(model, device_menu));
    gtk_box_append(box, new_tools(page));
    gtk_box_append(box, scroller);
    gtk_box_append(box, mux_hint_lines_new(model, "Click a bit, or type hex and press Enter. A "
                                                  "change that the chip prohibits is not sent."));
    return GTK_WIDGET(box);
}

static GtkWidget *build_view(MuxDeviceModel *model, void *menu)
{
    return mux_registers_page_new(model, menu);
}

GtkWidget *mux_registers_view_new(GMenuModel *device_menu)
{
    return mux_device_view_new(build_view, device_menu);
}

void mux_registers_view_focus_search(MuxDeviceView *view)
{
    mux_device_view_focus(view, "search");
}

#include "sidebar/device-tree.h"

#include "common/interaction.h"
#include "common/widgets.h"

#define INDENT 12

struct _MuxDeviceTree {
    AdwBin parent;
    MuxShownDevices *devices;
    GtkWidget *sidebar;
    GtkListBox *list; /* has one row for the board, and then one for each device */
    GtkListBoxRow *board_row;
    GtkLabel *board_name;
    bool updating;
};

G_DEFINE_FINAL_TYPE(MuxDeviceTree, mux_device_tree, ADW_TYPE_BIN)

typedef struct {
    GtkWidget *box, *expander, *trouble, *changing;
    GtkLabel *channel, *name, *chip, *address;
    MuxDeviceModel *model;
    /* a text with everything that the row shows; the row is updated only if this text changes */
    char *key;
} Row;

static Row *get_row_widgets(GtkListBoxRow *row)
{
    return g_object_get_data(G_OBJECT(row), "parts");
}

/* Returns the row of the device number `position`, or NULL. */
static GtkListBoxRow *get_row(MuxDeviceTree *self, int position)
{
    return gtk_list_box_get_row_at_index(self->list, position + 1);
}

static void free_row_data(void *data)
{
    g_autofree Row *parts = data;
    g_clear_object(&parts->model);
    g_free(parts->key);
}

static void update_tree(MuxDeviceTree *self);

static GtkWidget *new_row(MuxDeviceTree *self)
{
    Row *parts = g_new0(Row, 1);
    parts->box = gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 6);
    parts->expander = g_object_new(GTK_TYPE_TOGGLE_BUTTON, "icon-name", "pan-down-symbolic",
                                   "has-frame", FALSE, "valign", GTK_ALIGN_CENTER, NULL);
    g_signal_connect_swapped(parts->expander, "toggled", G_CALLBACK(update_tree), self);
    parts->channel = GTK_LABEL(mux_label_new(NULL, "dim-label caption"));
    parts->name = GTK_LABEL(mux_paragraph_new(NULL, NULL));
    parts->chip = GTK_LABEL(mux_label_new(NULL, "dim-label caption"));
    parts->trouble = gtk_image_new();
    gtk_widget_add_css_class(parts->trouble, "error");
    parts->changing = mux_label_new("◆", "accent caption");
    parts->address = GTK_LABEL(mux_label_new(NULL, "dim-label monospace"));
    GtkWidget *names = g_object_new(GTK_TYPE_BOX, "orientation", GTK_ORIENTATION_VERTICAL, "valign",
                                    GTK_ALIGN_CENTER, NULL);
    gtk_box_append(GTK_BOX(names), GTK_WIDGET(parts->name));
    gtk_box_append(GTK_BOX(names), GTK_WIDGET(parts->chip));
    void *const children[] = { parts->channel, names,           parts->expander,
                               parts->trouble, parts->changing, parts->address };
    for (size_t i = 0; i < G_N_ELEMENTS(children); i++)
        gtk_box_append(GTK_BOX(parts->box), children[i]);
    GtkWidget *row = g_object_new(GTK_TYPE_LIST_BOX_ROW, "child", parts->box, NULL);
    g_object_set_data_full(G_OBJECT(row), "parts", parts, free_row_data);
    return row;
}

static bool has_alarm(const MuxDevice *device)
{
    for (size_t i = 0; i < device->chip->n_status_fields; i++) {
        const MuxField *field = &device->chip->status_fields[i];
        const MuxValue *value = mux_state_get_value(device->state, field);
        if (value && value->alarm && mux_state_status_is_valid(device->state, field))
            return true;
    }
    return false;
}

/* Returns the device's problem, if it has one. The problem is shown in the device's row, so that
 * the user sees it while another device is selected. */
static const char *find_device_problem(MuxDeviceModel *model, const char **icon)
{
    const MuxDevice *device = mux_device_model_get_device(model);
    *icon = NULL;
    if (device->held_by)
        return NULL;
    *icon = has_alarm(device) ? "dialog-warning-symbolic" : "dialog-error-symbolic";
    if (has_alarm(device))
        return "This device reports an alarm";
    if (device->lost_state)
        return "This device has lost the settings that were sent to it";
    if (mux_device_model_get_problem(model))
        return "This device cannot be read";
    *icon = "dialog-question-symbolic";
    return device->may_have_lost_state
               ? "This device may have lost the settings that were sent to it"
               : NULL;
}

static void update_row(MuxDeviceTree *self, GtkWidget *row, MuxDeviceModel *model, bool is_parent)
{
    Row *parts = get_row_widgets(GTK_LIST_BOX_ROW(row));
    g_set_object(&parts->model, model);
    const MuxDevice *device = mux_device_model_get_device(model);
    const MuxDeviceFlags flags = mux_shown_devices_get_flags(self->devices, model);
    const bool collapsed = gtk_toggle_button_get_active(GTK_TOGGLE_BUTTON(parts->expander));
    const char *icon;
    const char *trouble = find_device_problem(model, &icon);
    g_autofree char *name = mux_device_describe(device);
    g_autofree char *hold = mux_device_describe_holding_pin(device);
    const char *news = hold ? hold : trouble;
    g_autofree char *key =
        g_strdup_printf("%s %d %d %d %s", name, flags, is_parent, collapsed, news ? news : "");
    if (g_strcmp0(key, parts->key) == 0)
        return;
    g_free(parts->key);
    parts->key = g_steal_pointer(&key);

    const MuxSegment *via = &device->path.via;
    g_autofree char *address = g_strdup_printf("0x%02x", device->path.address);
    gtk_widget_set_margin_start(parts->box, via->depth ? INDENT * via->depth - 6 : 0);
    mux_label_set_text_or_hide(parts->channel,
                               via->depth ? via->hops[via->depth - 1].channel : NULL);
    mux_label_set_text_or_hide(parts->name, device->is_named ? device->name : device->chip->name);
    mux_label_set_text_or_hide(parts->chip, device->is_named ? device->chip->name : NULL);
    const char *held = device->is_unpowered ? "off" : "reset";
    mux_label_set_text_or_hide(parts->address, hold ? held : address);
    mux_widget_set_class(parts->box, "held", hold != NULL);
    gtk_widget_set_tooltip_text(parts->box, hold);
    mux_widget_set_class(GTK_WIDGET(parts->name), "planned", flags & MUX_DEVICE_PLANNED);
    gtk_widget_set_visible(parts->changing, (flags & MUX_DEVICE_CHANGING) != 0);
    gtk_widget_set_visible(parts->trouble, trouble != NULL);
    gtk_image_set_from_icon_name(GTK_IMAGE(parts->trouble), trouble ? icon : NULL);
    gtk_widget_set_tooltip_text(parts->trouble, trouble);
    gtk_widget_set_visible(parts->expander, is_parent);
    gtk_button_set_icon_name(GTK_BUTTON(parts->expander),
                             collapsed ? "pan-end-symbolic" : "pan-down-symbolic");
    g_autofree char *hide = g_strconcat("Hide the devices behind ", name, NULL);
    mux_widget_set_accessible_name(parts->expander, hide);
    mux_widget_set_accessible_name(row, name);
    const char *about =
        flags & MUX_DEVICE_PLANNED ? "The preset adds this device" : device->chip->summary;
    mux_widget_set_accessible_description(row, news ? news : about ? about : "");
}

static int get_depth(MuxDeviceModel *model)
{
    return model ? mux_device_model_get_device(model)->path.via.depth : 0;
}

/* Scrolls to the row at the next frame, because a new row has no position until it has been laid
 * out. */
static gboolean scroll_to_row(GtkWidget *row, GdkFrameClock *clock, void *data)
{
    GtkAllocation place;
    gtk_widget_get_allocation(row, &place);
    GtkAdjustment *down = gtk_scrollable_get_vadjustment(
        GTK_SCROLLABLE(gtk_widget_get_ancestor(row, GTK_TYPE_VIEWPORT)));
    if (!gtk_widget_get_height(row) && gtk_widget_get_mapped(row))
        return G_SOURCE_CONTINUE;
    gtk_adjustment_clamp_page(down, place.y, place.y + place.height);
    return G_SOURCE_REMOVE;
}

/* Whether an update would add, remove or move a row. A renamed device counts too, because its row's
 * height can change. */
static bool update_would_move_rows(MuxDeviceTree *self)
{
    const bool has_board = mux_shown_devices_get_board(self->devices) != NULL;
    if (has_board != (bool)gtk_widget_get_visible(GTK_WIDGET(self->board_row)))
        return true;
    for (int i = 0;; i++) {
        GtkListBoxRow *row = get_row(self, i);
        MuxDeviceModel *model = mux_shown_devices_get(self->devices, (guint)i);
        if (!row || !model)
            return row || model;
        const Row *parts = get_row_widgets(row);
        const MuxDevice *device = mux_device_model_get_device(model);
        const char *name = device->is_named ? device->name : device->chip->name;
        if (parts->model != model || !g_str_equal(name, gtk_label_get_label(parts->name)))
            return true;
    }
}

static void select_row(MuxDeviceTree *self, GtkListBoxRow *row)
{
    if (gtk_list_box_row_is_selected(row))
        return;
    gtk_list_box_select_row(self->list, row);
    gtk_widget_add_tick_callback(GTK_WIDGET(row), scroll_to_row, NULL, NULL);
}

static void update_board_row(MuxDeviceTree *self)
{
    const MuxBoard *board = mux_shown_devices_get_board(self->devices);
    const char *name = board && board->name ? board->name : "Board";
    gtk_widget_set_visible(GTK_WIDGET(self->board_row), board != NULL);
    if (!g_str_equal(name, gtk_label_get_label(self->board_name))) {
        gtk_label_set_label(self->board_name, name);
        mux_widget_set_accessible_name(GTK_WIDGET(self->board_row), name);
    }
    if (mux_shown_devices_shows_board(self->devices))
        select_row(self, self->board_row);
}

/* Updates the rows from the devices. Existing rows are reused, so that the keyboard's focus stays
 * where it is. */
static void update_tree(MuxDeviceTree *self)
{
    if (update_would_move_rows(self) &&
        mux_interaction_defer_if_user_is_busy(self->sidebar, G_CALLBACK(update_tree), self))
        return;
    const int count = (int)g_list_model_get_n_items(G_LIST_MODEL(self->devices));
    self->updating = true;
    update_board_row(self);
    for (GtkListBoxRow *row; (row = get_row(self, count));)
        gtk_list_box_remove(self->list, GTK_WIDGET(row));
    int shown_depth = MUX_MAX_DEPTH;
    for (int i = 0; i < count; i++) {
        if (!get_row(self, i))
            gtk_list_box_append(self->list, new_row(self));
        GtkListBoxRow *row = get_row(self, i);
        MuxDeviceModel *model = mux_shown_devices_get(self->devices, (guint)i);
        const bool is_selected = !mux_shown_devices_shows_board(self->devices) &&
                                 model == mux_shown_devices_get_selected_model(self->devices);
        const int depth = get_depth(model);
        const bool is_parent =
            get_depth(mux_shown_devices_get(self->devices, (guint)i + 1)) > depth;
        update_row(self, GTK_WIDGET(row), model, is_parent);
        const Row *parts = get_row_widgets(row);
        gtk_widget_set_visible(GTK_WIDGET(row), depth <= shown_depth || is_selected ||
                                                    gtk_widget_get_visible(parts->trouble));
        const bool collapsed = gtk_toggle_button_get_active(GTK_TOGGLE_BUTTON(parts->expander));
        if (depth <= shown_depth)
            shown_depth = is_parent && collapsed ? depth : MUX_MAX_DEPTH;
        if (is_selected)
            select_row(self, row);
    }
    self->updating = false;
}

static void on_row_selected(MuxDeviceTree *self, GtkListBoxRow *row)
{
    if (!row || self->updating)
        return;
    if (row == self->board_row)
        mux_shown_devices_select_board(self->devices);
    else
        mux_shown_devices_select(self->devices,
                                 mux_device_model_get_device(get_row_widgets(row)->model));
}

static void mux_device_tree_class_init(MuxDeviceTreeClass *class)
{
}

static void mux_device_tree_init(MuxDeviceTree *self)
{
    self->list = GTK_LIST_BOX(gtk_list_box_new());
    gtk_widget_add_css_class(GTK_WIDGET(self->list), "navigation-sidebar");
    gtk_widget_add_css_class(GTK_WIDGET(self->list), "devices");
    mux_widget_set_accessible_name(GTK_WIDGET(self->list), "Devices");
    self->board_name = GTK_LABEL(mux_label_new(NULL, "board-name"));
    g_object_set(self->board_name, "ellipsize", PANGO_ELLIPSIZE_END, "max-width-chars", 1, NULL);
    self->board_row = g_object_new(GTK_TYPE_LIST_BOX_ROW, "child", self->board_name, NULL);
    mux_widget_set_accessible_description(GTK_WIDGET(self->board_row),
                                          "Routes through the whole board");
    gtk_list_box_append(self->list, GTK_WIDGET(self->board_row));
    g_signal_connect_swapped(self->list, "row-selected", G_CALLBACK(on_row_selected), self);
    adw_bin_set_child(ADW_BIN(self), GTK_WIDGET(self->list));
}

GtkWidget *mux_device_tree_new(MuxShownDevices *devices, GtkWidget *sidebar)
{
    g_return_val_if_fail(MUX_IS_SHOWN_DEVICES(devices) && GTK_IS_WIDGET(sidebar), NULL);
    MuxDeviceTree *self = g_object_new(MUX_TYPE_DEVICE_TREE, NULL);
    self->devices = devices;
    self->sidebar = sidebar;
    mux_widget_update_now_and_on_signal(self, devices, "changed", G_CALLBACK(update_tree));
    return GTK_WIDGET(self);
}

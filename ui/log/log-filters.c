#include "log/log-filters.h"

#define ANY_ADDRESS (-1)

struct _MuxLogFilters { /* NOLINT(bugprone-reserved-identifier) */
    AdwBin parent;
    GtkEditable *search;
    GtkMenuButton *button;
    GtkLabel *summary;
    GtkToggleButton *errors;
    GMenu *addresses;
    GSimpleActionGroup *actions; /* the menu's choices, each an integer */
    MuxLog *log;
};

G_DEFINE_FINAL_TYPE(MuxLogFilters, mux_log_filters, ADW_TYPE_BIN)

static guint changed_signal, done_signal;

static int get_choice(MuxLogFilters *filters, const char *name)
{
    g_autoptr(GVariant) state =
        g_action_group_get_action_state(G_ACTION_GROUP(filters->actions), name);
    return g_variant_get_int32(state);
}

static void set_choice(MuxLogFilters *filters, const char *name, int choice)
{
    g_action_group_change_action_state(G_ACTION_GROUP(filters->actions), name,
                                       g_variant_new_int32(choice));
}

MuxLogFilter mux_log_filters_get(MuxLogFilters *filters)
{
    const int address = get_choice(filters, "address");
    return (MuxLogFilter){ .by_address = address != ANY_ADDRESS,
                           .address = (uint8_t)address,
                           .direction = get_choice(filters, "direction"),
                           .polls = get_choice(filters, "polls"),
                           .errors_only = gtk_toggle_button_get_active(filters->errors),
                           .text = gtk_editable_get_text(filters->search) };
}

static char *name_address(MuxLogFilters *filters, uint8_t address)
{
    const MuxChip *chip = NULL;
    mux_log_has_address(filters->log, address, &chip);
    return chip ? g_strdup_printf("%s at 0x%02x", chip->name, address)
                : g_strdup_printf("0x%02x", address);
}

static void on_changed(MuxLogFilters *filters)
{
    static const char *const directions[] = { [MUX_DIRECTION_ANY] = "",
                                              [MUX_DIRECTION_WRITES] = ", Writes",
                                              [MUX_DIRECTION_READS] = ", Reads" };
    static const char *const polls[] = {
        [MUX_POLLS_CHANGES] = "", [MUX_POLLS_ALL] = ", All Polls", [MUX_POLLS_NONE] = ", No Polls"
    };
    const MuxLogFilter filter = mux_log_filters_get(filters);
    g_autofree char *chip = filter.by_address ? name_address(filters, filter.address) : NULL;
    g_autofree char *summary = g_strconcat(chip ? ", " : "", chip ? chip : "",
                                           directions[filter.direction], polls[filter.polls], NULL);
    gtk_label_set_text(filters->summary, *summary ? summary + strlen(", ") : "Filter");
    g_signal_emit(filters, changed_signal, 0);
}

static void on_done(MuxLogFilters *filters)
{
    g_signal_emit(filters, done_signal, 0);
}

static void on_stopped(MuxLogFilters *filters)
{
    gtk_editable_set_text(filters->search, "");
    on_done(filters);
}

static void add_address(GMenu *menu, const char *label, int address)
{
    g_autoptr(GMenuItem) item = g_menu_item_new(label, NULL);
    g_menu_item_set_action_and_target(item, "filter.address", "i", address);
    g_menu_append_item(menu, item);
}

static void list_addresses(GtkMenuButton *button, gpointer data)
{
    MuxLogFilters *filters = data;
    g_menu_remove_all(filters->addresses);
    add_address(filters->addresses, "All Chips", ANY_ADDRESS);
    for (uint8_t address = 0; filters->log && address < 128; address++) {
        const MuxChip *chip;
        if (!mux_log_has_address(filters->log, address, &chip) &&
            address != get_choice(filters, "address"))
            continue;
        g_autofree char *name = name_address(filters, address);
        add_address(filters->addresses, name, address);
    }
}

static void finalize(GObject *object)
{
    MuxLogFilters *filters = MUX_LOG_FILTERS(object);
    g_clear_object(&filters->actions);
    g_clear_object(&filters->log);
    G_OBJECT_CLASS(mux_log_filters_parent_class)->finalize(object);
}

static void mux_log_filters_class_init(MuxLogFiltersClass *klass)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(klass);
    G_OBJECT_CLASS(klass)->finalize = finalize;
    gtk_widget_class_set_template_from_resource(widget_class,
                                                "/org/muxbench/Muxbench/log/log-filters.ui");
    gtk_widget_class_bind_template_child(widget_class, MuxLogFilters, search);
    gtk_widget_class_bind_template_child(widget_class, MuxLogFilters, button);
    gtk_widget_class_bind_template_child(widget_class, MuxLogFilters, summary);
    gtk_widget_class_bind_template_child(widget_class, MuxLogFilters, errors);
    gtk_widget_class_bind_template_child(widget_class, MuxLogFilters, addresses);
    gtk_widget_class_bind_template_callback(widget_class, on_changed);
    gtk_widget_class_bind_template_callback(widget_class, on_done);
    gtk_widget_class_bind_template_callback(widget_class, on_stopped);
    changed_signal = g_signal_new("changed", MUX_TYPE_LOG_FILTERS, G_SIGNAL_RUN_LAST, 0, NULL, NULL,
                                  NULL, G_TYPE_NONE, 0);
    done_signal = g_signal_new("done", MUX_TYPE_LOG_FILTERS, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL,
                               G_TYPE_NONE, 0);
}

static void mux_log_filters_init(MuxLogFilters *filters)
{
    static const GActionEntry entries[] = {
        { "address", NULL, "i", "-1" },
        { "direction", NULL, "i", "0" },
        { "polls", NULL, "i", "0" },
    };
    filters->actions = g_simple_action_group_new();
    GActionMap *map = G_ACTION_MAP(filters->actions);
    g_action_map_add_action_entries(map, entries, G_N_ELEMENTS(entries), NULL);
    for (size_t i = 0; i < G_N_ELEMENTS(entries); i++)
        g_signal_connect_object(g_action_map_lookup_action(map, entries[i].name), "notify::state",
                                G_CALLBACK(on_changed), filters, G_CONNECT_SWAPPED);
    gtk_widget_insert_action_group(GTK_WIDGET(filters), "filter", G_ACTION_GROUP(map));
    gtk_widget_init_template(GTK_WIDGET(filters));
    gtk_menu_button_set_create_popup_func(filters->button, list_addresses, filters, NULL);
}

void mux_log_filters_set_log(MuxLogFilters *filters, MuxLog *log)
{
    g_set_object(&filters->log, log);
    /* Another log has other chips. */
    set_choice(filters, "address", ANY_ADDRESS);
}

bool mux_log_filters_are_narrow(MuxLogFilters *filters)
{
    const MuxLogFilter filter = mux_log_filters_get(filters);
    return filter.by_address || filter.direction != MUX_DIRECTION_ANY || filter.errors_only ||
           *filter.text;
}

void mux_log_filters_widen(MuxLogFilters *filters)
{
    if (!mux_log_filters_are_narrow(filters))
        set_choice(filters, "polls", MUX_POLLS_ALL);
    set_choice(filters, "address", ANY_ADDRESS);
    set_choice(filters, "direction", MUX_DIRECTION_ANY);
    gtk_toggle_button_set_active(filters->errors, FALSE);
    gtk_editable_set_text(filters->search, "");
}

void mux_log_filters_focus_search(MuxLogFilters *filters)
{
    gtk_widget_grab_focus(GTK_WIDGET(filters->search));
    gtk_editable_select_region(filters->search, 0, -1);
}

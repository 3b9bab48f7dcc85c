#include "log/log-addresses.h"

#include "common/widgets.h"

#define OTHER_CHIP_HINT "Any chip, plain registers of another width, or a description from a file"

/* Adds a button that says that `chip` is at `path`. If `chip` is NULL, the button opens the list of
 * all chips. */
static void add_choice(GtkFlowBox *choices, const char *path, const MuxChip *chip, bool is_chosen)
{
    const char *label = !chip ? "Another chip…" : chip->is_plain ? "Plain registers" : chip->name;
    g_autofree char *name = g_strdup_printf("%s is %s", path, label);
    GtkWidget *button = g_object_new(GTK_TYPE_BUTTON, "label", label, "tooltip-text",
                                     chip ? chip->summary : OTHER_CHIP_HINT, NULL);
    gtk_actionable_set_action_target(GTK_ACTIONABLE(button), "(ss)", path, chip ? chip->id : "");
    gtk_actionable_set_action_name(GTK_ACTIONABLE(button), "log.name-address");
    gtk_accessible_reset_relation(GTK_ACCESSIBLE(button), GTK_ACCESSIBLE_RELATION_LABELLED_BY);
    mux_widget_set_accessible_name(button, name);
    mux_widget_set_class(button, "suggested-action", is_chosen);
    gtk_flow_box_append(choices, button);
    gtk_widget_set_focusable(gtk_widget_get_parent(button), FALSE);
}

static void add_address(GtkBox *box, const MuxLane *lane, MuxCatalog *catalog, bool is_file)
{
    g_autoptr(GPtrArray) all = mux_catalog_list(catalog);
    g_autoptr(GPtrArray) chips = g_ptr_array_new();
    for (guint i = 0; i < all->len; i++)
        if (mux_chip_has_address(all->pdata[i], lane->path.address))
            g_ptr_array_add(chips, all->pdata[i]);
    if (!chips->len && !is_file)
        return;

    g_autofree char *path = mux_path_format(&lane->path);
    g_autofree char *heading = lane->chip ? g_strdup_printf("%s is %s", path, lane->name)
                               : chips->len
                                   ? g_strdup_printf("%s could be", path)
                                   : g_strdup_printf("No known chip has the address %s", path);
    GtkFlowBox *choices =
        g_object_new(GTK_TYPE_FLOW_BOX, "selection-mode", GTK_SELECTION_NONE, "homogeneous", TRUE,
                     "min-children-per-line", 2, "max-children-per-line", 3, NULL);
    for (guint i = 0; i <= chips->len; i++) {
        const MuxChip *chip =
            i < chips->len ? chips->pdata[i] : mux_catalog_find(catalog, mux_plain_ids[0], NULL);
        add_choice(choices, path, chip, lane->chip && g_str_equal(lane->chip->id, chip->id));
    }
    add_choice(choices, path, NULL, false);
    gtk_box_append(box, mux_paragraph_new(heading, "address"));
    gtk_box_append(box, GTK_WIDGET(choices));
}

GtkWidget *mux_log_addresses_new(MuxLog *log, MuxCatalog *catalog, bool is_file)
{
    g_return_val_if_fail(MUX_IS_LOG(log) && catalog, NULL);
    GtkBox *box = g_object_new(GTK_TYPE_BOX, "orientation", GTK_ORIENTATION_VERTICAL, "spacing", 2,
                               "accessible-role", GTK_ACCESSIBLE_ROLE_GROUP, NULL);
    const GPtrArray *lanes = mux_log_get_lanes(log);
    for (guint i = 0; i < lanes->len; i++) {
        const MuxLane *lane = lanes->pdata[i];
        if (lane->has_path && (is_file || !lane->chip))
            add_address(box, lane, catalog, is_file);
    }
    if (!gtk_widget_get_first_child(GTK_WIDGET(box))) {
        g_object_unref(g_object_ref_sink(box));
        return NULL;
    }
    mux_widget_set_accessible_name(GTK_WIDGET(box), "Addresses");
    gtk_box_prepend(box, mux_paragraph_new(
                             "Choose a chip, to see field names instead of raw bytes in its rows.",
                             "dim-label"));
    gtk_box_prepend(box, mux_label_new("Addresses", "heading"));
    return GTK_WIDGET(box);
}

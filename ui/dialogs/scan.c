#include "dialogs/scan.h"

#include "chip/mistaken.h"
#include "common/widgets.h"
#include "dialogs/dialog.h"

#define COLUMNS 4

typedef struct {
    GtkWidget *parent;
    MuxCatalog *catalog;
    GPtrArray *devices, *chips;
    MuxAddFunc add;
    void *data;
    GtkWidget *done;
} ScanResults;

static void free_scan_results_members(void *data)
{
    const ScanResults *answers = data;
    g_ptr_array_unref(answers->devices);
    g_ptr_array_unref(answers->chips);
}

/* Moves the focus to the next row that still has a choice, or else to the Close button. Call it
 * before disabling a button, because GTK would otherwise lose the focus. */
static void move_focus_to_next_row(GtkWidget *row)
{
    for (GtkWidget *next = row; (next = gtk_widget_get_next_sibling(next));) {
        GtkWidget *choice = g_object_get_data(G_OBJECT(next), "first-choice");
        if (choice && gtk_widget_grab_focus(choice))
            return;
    }
    const ScanResults *answers = mux_dialog_get_data(MUX_DIALOG(gtk_widget_get_root(row)));
    gtk_widget_grab_focus(answers->done);
}

static void on_device_added(void *button, void *result, const GError *error)
{
    GtkWidget *dialog = GTK_WIDGET(gtk_widget_get_root(button));
    mux_dialog_show_error(MUX_DIALOG(dialog), error ? error->message : NULL);
    if (error)
        return;
    GtkWidget *row = gtk_widget_get_ancestor(button, ADW_TYPE_ACTION_ROW);
    const MuxChip *chip = g_object_get_data(button, "chip");
    g_autofree char *markup = g_markup_printf_escaped("Added as %s", chip->name);
    adw_action_row_set_subtitle(ADW_ACTION_ROW(row), markup);
    if (gtk_widget_get_focus_child(row))
        move_focus_to_next_row(row);
    gtk_widget_set_sensitive(gtk_widget_get_parent(button), FALSE);
}

static void on_chip_chosen(GtkWidget *button, const ScanResults *answers)
{
    GtkWidget *row = gtk_widget_get_ancestor(button, ADW_TYPE_ACTION_ROW);
    const MuxPath path = *(const MuxPath *)g_object_get_data(G_OBJECT(row), "path");
    const MuxChip *chip = g_object_get_data(G_OBJECT(button), "chip");
    if (!chip) {
        mux_add_device_show(answers->parent, answers->catalog, answers->devices, &path,
                            answers->add, answers->data);
        gtk_window_close(GTK_WINDOW(gtk_widget_get_root(button)));
        return;
    }
    g_autoptr(MuxDevice) device = mux_device_new(NULL, chip, &path);
    answers->add(answers->data, device, on_device_added, button);
}

/* Adds a button that adds `chip` to the bench. If `chip` is NULL, the button opens the list of all
 * chips. */
static void add_button(GtkGrid *grid, int position, ScanResults *answers, const MuxChip *chip,
                       const char *where)
{
    GtkWidget *button = gtk_button_new_with_label(chip ? chip->name : "Other…");
    g_autofree char *name =
        g_strdup_printf("Add %s at %s", chip ? chip->name : "another chip", where);
    mux_widget_set_accessible_name(button, name);
    gtk_accessible_reset_relation(GTK_ACCESSIBLE(button), GTK_ACCESSIBLE_RELATION_LABELLED_BY);
    mux_widget_set_class(button, "flat", !chip);
    g_object_set_data(G_OBJECT(button), "chip", (void *)chip);
    g_signal_connect(button, "clicked", G_CALLBACK(on_chip_chosen), answers);
    gtk_grid_attach(grid, button, position % COLUMNS, position / COLUMNS, 1, 1);
}

static void add_row_for_found_address(GtkListBox *list, ScanResults *answers, const MuxPath *path,
                                      bool is_owned)
{
    g_autofree char *where = mux_path_format(path);
    g_autofree char *title = g_strdup_printf("%s (%02Xh)", where, (unsigned)path->address << 1);
    const MuxDevice *there = mux_devices_find(answers->devices, path);
    g_autofree char *known =
        there ? g_strconcat("On the bench as ", there->chip->name, NULL) : NULL;
    AdwActionRow *row =
        mux_dialog_add_row(list, title, is_owned ? "A kernel driver owns it" : known);
    gtk_widget_set_focusable(GTK_WIDGET(row), FALSE);
    g_object_set_data_full(G_OBJECT(row), "path", g_memdup2(path, sizeof *path), g_free);
    if (is_owned)
        return;
    GtkGrid *grid = g_object_new(GTK_TYPE_GRID, "row-spacing", 6, "column-spacing", 6, "valign",
                                 GTK_ALIGN_CENTER, "margin-top", 6, "margin-bottom", 6, NULL);
    int count = 0;
    if (!there) {
        for (guint i = 0; i < answers->chips->len; i++)
            if (mux_chip_has_address(answers->chips->pdata[i], path->address))
                add_button(grid, count++, answers, answers->chips->pdata[i], where);
    }
    if (!there)
        adw_action_row_set_subtitle(row, count ? "Could be" : "No known chip has this address");
    add_button(grid, count, answers, NULL, where);
    g_object_set_data(G_OBJECT(row), "first-choice", gtk_grid_get_child_at(grid, 0, 0));
    adw_action_row_add_suffix(row, GTK_WIDGET(grid));
    g_autofree char *warning =
        there ? NULL
              : mux_warn_if_read_could_change_other_chip(answers->chips, path->address, NULL);
    if (warning) {
        GtkWidget *label = mux_paragraph_new(warning, "warning small");
        gtk_widget_set_hexpand(label, FALSE);
        gtk_grid_attach(grid, label, 0, count / COLUMNS + 1, COLUMNS, 1);
    }
}

void mux_scan_show(GtkWidget *parent, MuxCatalog *catalog, GPtrArray *devices, const GArray *scans,
                   MuxAddFunc add, void *data)
{
    g_return_if_fail(GTK_IS_WIDGET(parent) && catalog && devices && scans && add);
    MuxDialog *dialog = mux_dialog_new(parent, "Who Answers", NULL, 720);
    ScanResults *answers = mux_dialog_new_data(dialog, sizeof *answers, free_scan_results_members);
    *answers = (ScanResults){ .parent = parent,
                              .catalog = catalog,
                              .devices = g_ptr_array_ref(devices),
                              .chips = mux_catalog_list(catalog),
                              .add = add,
                              .data = data,
                              .done = gtk_button_new_with_mnemonic("_Done") };
    gtk_actionable_set_action_name(GTK_ACTIONABLE(answers->done), "window.close");
    gtk_widget_set_halign(answers->done, GTK_ALIGN_END);
    GtkListBox *list = mux_dialog_add_list(dialog, NULL);
    for (guint i = 0; i < scans->len; i++) {
        const MuxScan *scan = &g_array_index(scans, MuxScan, i);
        for (uint8_t address = 0; address < MUX_N_ADDRESSES; address++)
            if (scan->results[address] >= MUX_SCAN_ANSWERED)
                add_row_for_found_address(list, answers,
                                          &(MuxPath){ .via = scan->via, .address = address },
                                          scan->results[address] == MUX_SCAN_OWNED);
    }
    const bool any = gtk_list_box_get_row_at_index(list, 0) != NULL;
    gtk_widget_set_visible(GTK_WIDGET(list), any);
    mux_dialog_add(dialog,
                   any ? mux_paragraph_new("A scan finds only addresses, and cannot identify a "
                                           "chip. Choose the chip that is on your board.",
                                           "dim-label note")
                       : mux_paragraph_new(MUX_NOBODY_ANSWERS, NULL));
    mux_dialog_add(dialog, answers->done);
    gtk_window_present(GTK_WINDOW(dialog));
}

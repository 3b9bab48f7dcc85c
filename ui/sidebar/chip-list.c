#include "sidebar/chip-list.h"

#include "common/mark-icon.h"
#include "common/widgets.h"

struct _MuxChipList {
    AdwBin parent;
    MuxSession *session;
    GtkListBox *rows;
    bool filling;
};

G_DEFINE_FINAL_TYPE(MuxChipList, mux_chip_list, ADW_TYPE_BIN)

static GtkWidget *get_part(GtkListBoxRow *row, const char *name)
{
    return g_object_get_data(G_OBJECT(row), name);
}

static void add_part(GtkWidget *row, const char *name, GtkWidget *part)
{
    gtk_box_append(GTK_BOX(gtk_list_box_row_get_child(GTK_LIST_BOX_ROW(row))), part);
    g_object_set_data(G_OBJECT(row), name, part);
}

static GtkWidget *new_row(void)
{
    GtkWidget *row = g_object_new(GTK_TYPE_LIST_BOX_ROW, "child",
                                  gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 6), NULL);
    GtkWidget *name = mux_label_new(NULL, NULL);
    g_object_set(name, "hexpand", TRUE, "ellipsize", PANGO_ELLIPSIZE_END, NULL);
    add_part(row, "name", name);
    GtkWidget *alarm = gtk_image_new_from_icon_name("dialog-warning-symbolic");
    gtk_widget_add_css_class(alarm, "error");
    add_part(row, "alarm", alarm);
    add_part(row, "pending", mux_mark_icon_new(MUX_MARK_PENDING, 12));
    add_part(row, "address", mux_label_new(NULL, "dim-label monospace"));
    return row;
}

/* So that trouble on a chip that is not on show is seen too. */
static const char *find_trouble(const MuxUnit *unit)
{
    const MuxChip *chip = unit->device.chip;
    for (size_t i = 0; i < chip->n_status_fields; i++) {
        const MuxValue *value = mux_state_get_value(&unit->device.state, &chip->status_fields[i]);
        if (value && value->alarm)
            return "It reports an alarm";
    }
    return unit->status_problem ? "Its status cannot be read" : NULL;
}

static bool would_change(const MuxUnit *unit)
{
    const MuxView view = { .device = unit->device, .pending = unit->previewed };
    for (size_t i = 0; i < view.device.chip->n_fields; i++)
        if (mux_view_get_pending(&view, &view.device.chip->fields[i]))
            return true;
    return !mux_wanted_is_empty(&unit->staged);
}

static void update_row(GtkListBoxRow *row, const MuxUnit *unit)
{
    const char *trouble = find_trouble(unit);
    g_autofree char *address = g_strdup_printf("0x%02x", unit->device.address);
    g_autofree char *name = g_strdup_printf("%s at %s", unit->device.chip->name, address);
    mux_label_show(GTK_LABEL(get_part(row, "name")), unit->device.chip->name);
    mux_label_show(GTK_LABEL(get_part(row, "address")), address);
    mux_widget_set_class(get_part(row, "name"), "absent", unit->previewed_only);
    gtk_widget_set_visible(get_part(row, "alarm"), trouble != NULL);
    gtk_widget_set_visible(get_part(row, "pending"), would_change(unit));
    const char *about = unit->previewed_only ? "The preset adds it" : unit->device.chip->summary;
    mux_widget_set_tooltip(GTK_WIDGET(row), trouble ? trouble : about);
    mux_widget_set_name(GTK_WIDGET(row), name);
}

/* Rows are reused, so that the keyboard's focus stays where it is. */
static void update(MuxChipList *list)
{
    const GPtrArray *units = mux_session_get_units(list->session);
    list->filling = true;
    for (GtkListBoxRow *row; (row = gtk_list_box_get_row_at_index(list->rows, (int)units->len));)
        gtk_list_box_remove(list->rows, GTK_WIDGET(row));
    for (int i = 0; i < (int)units->len; i++) {
        if (!gtk_list_box_get_row_at_index(list->rows, i))
            gtk_list_box_append(list->rows, new_row());
        GtkListBoxRow *row = gtk_list_box_get_row_at_index(list->rows, i);
        update_row(row, units->pdata[i]);
        if (units->pdata[i] == mux_session_get_selected(list->session))
            gtk_list_box_select_row(list->rows, row);
    }
    list->filling = false;
}

static void on_selected(MuxChipList *list, GtkListBoxRow *row)
{
    if (row && !list->filling)
        mux_session_select(
            list->session,
            mux_session_get_units(list->session)->pdata[gtk_list_box_row_get_index(row)]);
}

static void mux_chip_list_class_init(MuxChipListClass *class)
{
}

static void mux_chip_list_init(MuxChipList *list)
{
    list->rows = GTK_LIST_BOX(gtk_list_box_new());
    gtk_widget_add_css_class(GTK_WIDGET(list->rows), "navigation-sidebar");
    mux_widget_set_name(GTK_WIDGET(list->rows), "Chips");
    gtk_list_box_set_placeholder(list->rows,
                                 mux_label_new("None yet. Add one, or scan.", "dim-label empty"));
    g_signal_connect_swapped(list->rows, "row-selected", G_CALLBACK(on_selected), list);
    adw_bin_set_child(ADW_BIN(list), GTK_WIDGET(list->rows));
}

GtkWidget *mux_chip_list_new(MuxSession *session)
{
    MuxChipList *list = g_object_new(MUX_TYPE_CHIP_LIST, NULL);
    list->session = session;
    mux_widget_follow(list, session, "changed", G_CALLBACK(update));
    return GTK_WIDGET(list);
}

#include "sidebar/preset-list.h"

#include "common/widgets.h"
#include "dialogs/prompt.h"
#include "preset/library.h"

/* A double click is one click: nobody has looked at the preview yet. */
#define LOOK_US (400 * G_TIME_SPAN_MILLISECOND)

struct _MuxPresetList {
    AdwBin parent;
    MuxSession *session;
    AdwToastOverlay *toasts;
    GtkListBox *rows;
    GPtrArray *items; /* of MuxLibraryItem */
    GFileMonitor *monitor;
    guint reload_source;
    const MuxChip *filter; /* the examples on show are those for this chip */
    char *previewed;       /* a path */
    const MuxPreset *preview;
    int64_t previewed_us;
    char *renaming;
};

G_DEFINE_FINAL_TYPE(MuxPresetList, mux_preset_list, ADW_TYPE_BIN)

static const MuxLibraryItem *get_item(GtkListBoxRow *row)
{
    return g_object_get_data(G_OBJECT(row), "item");
}

static void mark_previewed(MuxPresetList *list)
{
    if (mux_session_get_preview(list->session) != list->preview || !list->preview)
        g_clear_pointer(&list->previewed, g_free);
    GtkListBoxRow *row;
    for (int i = 0; (row = gtk_list_box_get_row_at_index(list->rows, i)); i++)
        mux_widget_set_class(GTK_WIDGET(row), "previewed",
                             g_strcmp0(get_item(row)->path, list->previewed) == 0);
}

static void on_activated(MuxPresetList *list, GtkListBoxRow *row)
{
    const MuxLibraryItem *item = get_item(row);
    if (!item->preset) {
        mux_session_report(list->session, item->error);
    } else if (g_strcmp0(item->path, list->previewed) != 0) {
        mux_session_dismiss(list->session);
        mux_session_preview(list->session, item->preset);
        list->preview = mux_session_get_preview(list->session);
        g_free(list->previewed);
        list->previewed = g_strdup(item->path);
        list->previewed_us = g_get_monotonic_time();
        mark_previewed(list);
    } else if (g_get_monotonic_time() - list->previewed_us > LOOK_US) {
        mux_session_load_preview(list->session, false);
    }
}

/* Takes `path`, the result of a change to the library. */
static void finish(MuxPresetList *list, char *path, GError *error)
{
    if (error)
        mux_session_report(list->session, error);
    g_clear_error(&error);
    g_free(path);
    mux_preset_list_reload(list);
}

static bool rename_to(const char *name, void *data, GError **error)
{
    MuxPresetList *list = data;
    char *path = mux_library_rename(list->renaming, name, error);
    finish(list, path, NULL);
    return !*error;
}

static void on_rename(GtkWidget *widget, const char *action, GVariant *target)
{
    MuxPresetList *list = MUX_PRESET_LIST(widget);
    const char *name;
    g_free(list->renaming);
    g_variant_get(target, "(s&s)", &list->renaming, &name);
    mux_prompt(widget, "Rename Preset", "Name", name, "_Rename", rename_to, list);
}

static void on_duplicate(GtkWidget *widget, const char *action, GVariant *target)
{
    MuxPresetList *list = MUX_PRESET_LIST(widget);
    const char *path;
    g_variant_get(target, "(&s&s)", &path, NULL);
    GError *error = NULL;
    char *copy = mux_library_duplicate(path, mux_session_get_catalog(list->session), &error);
    finish(list, copy, error);
}

static void on_restore(MuxPresetList *list, GObject *toast)
{
    GError *error = NULL;
    char *path = mux_library_restore(g_object_get_data(toast, "deleted"), &error);
    finish(list, path, error);
}

static void on_delete(GtkWidget *widget, const char *action, GVariant *target)
{
    MuxPresetList *list = MUX_PRESET_LIST(widget);
    const char *path, *name;
    g_variant_get(target, "(&s&s)", &path, &name);
    GError *error = NULL;
    char *deleted = mux_library_delete(path, &error);
    if (deleted) {
        g_autofree char *title = g_markup_printf_escaped("“%s” deleted", name);
        AdwToast *toast = g_object_new(ADW_TYPE_TOAST, "title", title, "button-label", "_Undo",
                                       "timeout", 15, "priority", ADW_TOAST_PRIORITY_HIGH, NULL);
        g_object_set_data_full(G_OBJECT(toast), "deleted", deleted, g_free);
        g_signal_connect_object(toast, "button-clicked", G_CALLBACK(on_restore), list,
                                G_CONNECT_SWAPPED);
        adw_toast_overlay_add_toast(list->toasts, toast);
    }
    finish(list, NULL, error);
}

static void add_entry(GMenu *menu, const char *label, const char *action,
                      const MuxLibraryItem *item)
{
    g_autoptr(GMenuItem) entry = g_menu_item_new(label, NULL);
    g_menu_item_set_action_and_target(entry, action, "(ss)", item->path, item->name);
    g_menu_append_item(menu, entry);
}

static void fill_menu(GtkMenuButton *button, void *data)
{
    const MuxLibraryItem *item = data;
    g_autoptr(GMenu) menu = g_menu_new();
    if (!item->shipped && item->preset)
        add_entry(menu, "_Rename…", "preset.rename", item);
    if (item->preset)
        add_entry(menu, "D_uplicate", "preset.duplicate", item);
    if (!item->shipped)
        add_entry(menu, "_Delete", "preset.delete", item);
    gtk_menu_button_set_menu_model(button, G_MENU_MODEL(menu));
}

static char *list_chips(const MuxPreset *preset)
{
    GString *text = g_string_new(NULL);
    for (size_t i = 0; i < preset->devices->len; i++) {
        const MuxPresetDevice *device = preset->devices->pdata[i];
        g_string_append_printf(text, "%s%s", i ? ", " : "", device->chip->name);
    }
    if (preset->note)
        g_string_append_printf(text, "\n%s", preset->note);
    return g_strchomp(g_string_free(text, FALSE));
}

static GtkWidget *new_row(MuxLibraryItem *item)
{
    GtkWidget *label = mux_paragraph_new(item->name, item->preset ? NULL : "error");
    g_object_set(label, "lines", 2, "ellipsize", PANGO_ELLIPSIZE_END, NULL);
    GtkMenuButton *more = g_object_new(GTK_TYPE_MENU_BUTTON, "icon-name", "view-more-symbolic",
                                       "has-frame", FALSE, "valign", GTK_ALIGN_CENTER, NULL);
    g_autofree char *name = g_strdup_printf("Actions for %s", item->name);
    mux_menu_button_set_name(more, name);
    gtk_menu_button_set_create_popup_func(more, fill_menu, item, NULL);
    GtkWidget *box = gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 2);
    gtk_box_append(GTK_BOX(box), label);
    gtk_box_append(GTK_BOX(box), GTK_WIDGET(more));
    g_autofree char *about =
        item->preset ? list_chips(item->preset) : g_utf8_make_valid(item->error->message, -1);
    g_autofree char *tip = mux_tooltip_wrap(about);
    GtkWidget *row = g_object_new(GTK_TYPE_LIST_BOX_ROW, "child", box, "tooltip-text", tip, NULL);
    g_object_set_data(G_OBJECT(row), "item", item);
    mux_widget_set_name(row, item->name);
    return row;
}

static bool is_for(const MuxLibraryItem *item, const MuxChip *chip)
{
    for (size_t i = 0; chip && item->shipped && item->preset && i < item->preset->devices->len;
         i++) {
        const MuxPresetDevice *device = item->preset->devices->pdata[i];
        if (g_str_equal(device->chip->id, chip->id))
            return true;
    }
    return !chip || !item->shipped;
}

static void fill(MuxPresetList *list)
{
    for (GtkListBoxRow *row; (row = gtk_list_box_get_row_at_index(list->rows, 0));)
        gtk_list_box_remove(list->rows, GTK_WIDGET(row));
    for (size_t i = 0; list->items && i < list->items->len; i++)
        if (is_for(list->items->pdata[i], list->filter))
            gtk_list_box_append(list->rows, new_row(list->items->pdata[i]));
    mark_previewed(list);
}

/* Not during a preview, or the row would leave from under the second click. */
static void on_bench_changed(MuxPresetList *list)
{
    const MuxChip *chip = mux_session_get_view(list->session)->device.chip;
    if (chip != list->filter && !mux_session_get_preview(list->session)) {
        list->filter = chip;
        fill(list);
    }
    mark_previewed(list);
}

static gboolean reload(void *data)
{
    MuxPresetList *list = data;
    list->reload_source = 0;
    g_autoptr(GPtrArray) old = list->items;
    list->items = mux_library_list(mux_session_get_catalog(list->session));
    /* The file may have changed since it was previewed. */
    g_clear_pointer(&list->previewed, g_free);
    fill(list);
    return G_SOURCE_REMOVE;
}

void mux_preset_list_reload(MuxPresetList *list)
{
    if (!list->reload_source)
        list->reload_source = g_idle_add_full(G_PRIORITY_LOW, reload, list, NULL);
}

static void put_header(GtkListBoxRow *row, GtkListBoxRow *before, void *data)
{
    const MuxPresetList *list = data;
    const bool first = get_item(row)->shipped && (!before || !get_item(before)->shipped);
    g_autofree char *text =
        list->filter ? g_strdup_printf("%s examples", list->filter->name) : g_strdup("Examples");
    gtk_list_box_row_set_header(row, first ? mux_paragraph_new(text, "group-title") : NULL);
}

static void dispose(GObject *object)
{
    MuxPresetList *list = MUX_PRESET_LIST(object);
    g_clear_handle_id(&list->reload_source, g_source_remove);
    g_clear_object(&list->monitor);
    G_OBJECT_CLASS(mux_preset_list_parent_class)->dispose(object);
    g_clear_pointer(&list->items, g_ptr_array_unref);
    g_clear_pointer(&list->previewed, g_free);
    g_clear_pointer(&list->renaming, g_free);
}

static void mux_preset_list_class_init(MuxPresetListClass *class)
{
    GtkWidgetClass *widget = GTK_WIDGET_CLASS(class);
    G_OBJECT_CLASS(class)->dispose = dispose;
    gtk_widget_class_install_action(widget, "preset.rename", "(ss)", on_rename);
    gtk_widget_class_install_action(widget, "preset.duplicate", "(ss)", on_duplicate);
    gtk_widget_class_install_action(widget, "preset.delete", "(ss)", on_delete);
}

static void mux_preset_list_init(MuxPresetList *list)
{
    list->rows = g_object_new(GTK_TYPE_LIST_BOX, "selection-mode", GTK_SELECTION_NONE, NULL);
    gtk_widget_add_css_class(GTK_WIDGET(list->rows), "navigation-sidebar");
    gtk_widget_add_css_class(GTK_WIDGET(list->rows), "presets");
    mux_widget_set_name(GTK_WIDGET(list->rows), "Presets");
    gtk_list_box_set_header_func(list->rows, put_header, list, NULL);
    GtkWidget *none =
        mux_paragraph_new("None yet. Save one, or drop a file here.", "dim-label empty");
    gtk_widget_set_valign(none, GTK_ALIGN_START);
    gtk_list_box_set_placeholder(list->rows, none);
    g_signal_connect_swapped(list->rows, "row-activated", G_CALLBACK(on_activated), list);
    adw_bin_set_child(ADW_BIN(list), GTK_WIDGET(list->rows));
}

GtkWidget *mux_preset_list_new(MuxSession *session, AdwToastOverlay *toasts)
{
    MuxPresetList *list = g_object_new(MUX_TYPE_PRESET_LIST, NULL);
    list->session = session;
    list->toasts = toasts;
    /* A folder that is missing would be polled for, which keeps an idle window awake. */
    g_autofree char *path = mux_library_get_folder();
    g_autoptr(GFile) folder = g_file_new_for_path(path);
    if (g_mkdir_with_parents(path, 0700) == 0)
        list->monitor = g_file_monitor_directory(folder, G_FILE_MONITOR_NONE, NULL, NULL);
    if (list->monitor)
        g_signal_connect_object(list->monitor, "changed", G_CALLBACK(mux_preset_list_reload), list,
                                G_CONNECT_SWAPPED);
    mux_widget_follow(list, session, "bench-changed", G_CALLBACK(on_bench_changed));
    mux_preset_list_reload(list);
    return GTK_WIDGET(list);
}

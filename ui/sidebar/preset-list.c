#include "sidebar/preset-list.h"

#include "common/interaction.h"
#include "common/widgets.h"
#include "dialogs/prompt.h"
#include "model/preset-marks.h"
#include "model/properties.h"
#include "preset/library.h"

/* The first click on a preset shows its preview, and the second loads it. A second click within
 * this time is ignored, so that a double click does not load a preset before the user has seen
 * it. */
#define LOOK_US (400 * G_TIME_SPAN_MILLISECOND)

/* The minimum width of a preset's name, in characters. Names wrap, so without a minimum the list
 * would ask for far too much height. */
#define NAME_CHARS 16
#define RESTORE_MS 15000
/* The presets are compared with the devices at most once in this time. Each poll reports the
 * devices again, which is more often than needed. */
#define COMPARE_MS 100

struct _MuxPresetList {
    GtkBox parent;
    MuxPreview *preview;
    MuxConnection *connection;
    MuxCatalog *catalog;
    MuxMessages *messages;
    GtkListBox *rows;
    GPtrArray *items; /* of MuxLibraryItem */
    GFileMonitor *monitor;
    MuxPresetMarks *marks;
    guint reload_source, restore_source, compare_source;
    const MuxChip *chip;
    char *previewed; /* a path */
    int64_t previewed_us;
    char *renaming, *deleted;
    GtkWidget *restore; /* the button that offers to restore `deleted` */
};

G_DEFINE_FINAL_TYPE(MuxPresetList, mux_preset_list, GTK_TYPE_BOX)

static void schedule_reload(MuxPresetList *list);

static const MuxLibraryItem *get_item(GtkListBoxRow *row)
{
    return g_object_get_data(G_OBJECT(row), "item");
}

static void mark_previewed_preset(MuxPresetList *list)
{
    GtkListBoxRow *row;
    for (int i = 0; (row = gtk_list_box_get_row_at_index(list->rows, i)); i++)
        mux_widget_set_class(GTK_WIDGET(row), "previewed",
                             g_strcmp0(get_item(row)->path, list->previewed) == 0);
}

static void show_whether_preset_is_loaded(GtkListBoxRow *row, MuxPresetMark mark)
{
    static const struct {
        const char *sign, *word, *meaning;
    } looks[] = {
        [MUX_PRESET_NOT_LOADED] = { .sign = "", .meaning = "" },
        [MUX_PRESET_LOADED] = { .sign = "✓", .meaning = "Loaded" },
        [MUX_PRESET_UNCONFIRMED] = { .sign = "?",
                                     .word = "loaded, not confirmed",
                                     .meaning = "Loaded, but the chips may no longer hold these "
                                                "settings" },
        [MUX_PRESET_CHANGED] = { .sign = "•",
                                 .word = "changed since loading",
                                 .meaning =
                                     "The settings were changed after this preset was loaded" },
    };
    gtk_label_set_label(g_object_get_data(G_OBJECT(row), "sign"), looks[mark].sign);
    mux_label_set_text_or_hide(g_object_get_data(G_OBJECT(row), "word"), looks[mark].word);
    mux_widget_set_class(GTK_WIDGET(row), "loaded", mark == MUX_PRESET_LOADED);
    mux_widget_set_accessible_description(GTK_WIDGET(row), looks[mark].meaning);
    mux_widget_set_tooltip(GTK_WIDGET(row),
                           mark == MUX_PRESET_NOT_LOADED ? NULL : looks[mark].meaning);
}

static void compare_with_bench(void *data)
{
    MuxPresetList *list = data;
    g_clear_handle_id(&list->compare_source, g_source_remove);
    if (!list->items)
        return;
    const MuxConnectionState state = mux_connection_get_state(list->connection);
    mux_preset_marks_update(list->marks, list->items, mux_connection_get_devices(list->connection),
                            state == MUX_CONNECTION_OPEN || state == MUX_CONNECTION_LISTENING);
    GtkListBoxRow *row;
    for (int i = 0; (row = gtk_list_box_get_row_at_index(list->rows, i)); i++)
        show_whether_preset_is_loaded(row, mux_preset_marks_get(list->marks, get_item(row)->path));
}

static void schedule_comparison_with_bench(MuxPresetList *list)
{
    if (!list->compare_source)
        list->compare_source = g_timeout_add_once(COMPARE_MS, compare_with_bench, list);
}

static void on_adapter_changed(MuxPresetList *list)
{
    mux_preset_marks_clear(list->marks);
    schedule_comparison_with_bench(list);
}

static void on_preview_replaced(MuxPresetList *list)
{
    g_clear_pointer(&list->previewed, g_free);
    mark_previewed_preset(list);
}

static void on_activated(MuxPresetList *list, GtkListBoxRow *row)
{
    const MuxLibraryItem *item = get_item(row);
    if (!item->preset) {
        mux_messages_report_error(list->messages, item->error);
    } else if (g_strcmp0(item->path, list->previewed) != 0) {
        g_signal_emit_by_name(list, "chosen", item->preset);
        g_free(list->previewed);
        list->previewed = g_strdup(item->path);
        list->previewed_us = g_get_monotonic_time();
        mark_previewed_preset(list);
    } else if (mux_preview_find_replaced_device(list->preview)) {
        mux_messages_notify(list->messages, "Nothing was sent: another chip has that address");
    } else if (g_get_monotonic_time() - list->previewed_us > LOOK_US) {
        mux_preview_send_or_stage_preset(list->preview);
    }
}

/* Finishes a change to the library: it shows `error` if there is one, and then reloads the
 * list. It frees `path`, the file that was changed. */
static void finish_library_change(MuxPresetList *list, char *path, GError *error)
{
    if (error)
        mux_messages_report_error(list->messages, error);
    g_clear_error(&error);
    g_free(path);
    schedule_reload(list);
}

static bool rename_to(const char *name, void *data, GError **error)
{
    MuxPresetList *list = data;
    char *path = mux_library_rename(list->renaming, name, error);
    finish_library_change(list, path, NULL);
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
    char *copy = mux_library_duplicate(path, list->catalog, &error);
    finish_library_change(list, copy, error);
}

static void hide_restore_button(void *data)
{
    MuxPresetList *list = data;
    g_clear_handle_id(&list->restore_source, g_source_remove);
    if (list->restore)
        gtk_box_remove(GTK_BOX(list), g_steal_pointer(&list->restore));
    g_clear_pointer(&list->deleted, g_free);
}

static void on_restore(MuxPresetList *list)
{
    GError *error = NULL;
    char *path = mux_library_restore(list->deleted, &error);
    hide_restore_button(list);
    finish_library_change(list, path, error);
}

static void on_delete(GtkWidget *widget, const char *action, GVariant *target)
{
    MuxPresetList *list = MUX_PRESET_LIST(widget);
    const char *path, *name;
    g_variant_get(target, "(&s&s)", &path, &name);
    hide_restore_button(list);
    GError *error = NULL;
    list->deleted = mux_library_move_to_deleted_folder(path, &error);
    if (list->deleted) {
        g_autofree char *text = g_strdup_printf("“%s” deleted", name);
        GtkWidget *button =
            g_object_new(GTK_TYPE_BUTTON, "label", "Restore", "valign", GTK_ALIGN_CENTER, NULL);
        g_signal_connect_swapped(button, "clicked", G_CALLBACK(on_restore), list);
        list->restore = gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 6);
        gtk_widget_add_css_class(list->restore, "restore");
        gtk_box_append(GTK_BOX(list->restore), mux_paragraph_new(text, NULL));
        gtk_box_append(GTK_BOX(list->restore), button);
        gtk_box_append(GTK_BOX(list), list->restore);
        list->restore_source = g_timeout_add_once(RESTORE_MS, hide_restore_button, list);
    }
    finish_library_change(list, NULL, error);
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
    if (item->preset)
        add_entry(menu, "_Pass or Fail…", "win.verify-preset", item);
    if (!item->shipped && item->preset)
        add_entry(menu, "_Rename…", "preset.rename", item);
    if (item->preset)
        add_entry(menu, "D_uplicate", "preset.duplicate", item);
    if (!item->shipped)
        add_entry(menu, "_Delete", "preset.delete", item);
    gtk_menu_button_set_menu_model(button, G_MENU_MODEL(menu));
}

static GtkWidget *new_row(MuxLibraryItem *item)
{
    GtkWidget *label = mux_paragraph_new(item->name, item->preset ? NULL : "error");
    gtk_label_set_width_chars(GTK_LABEL(label), NAME_CHARS);
    GtkMenuButton *more = g_object_new(GTK_TYPE_MENU_BUTTON, "icon-name", "view-more-symbolic",
                                       "has-frame", FALSE, "valign", GTK_ALIGN_CENTER, NULL);
    g_autofree char *name = g_strdup_printf("Actions for %s", item->name);
    mux_menu_button_set_accessible_name(more, name);
    gtk_menu_button_set_create_popup_func(more, fill_menu, item, NULL);
    GtkWidget *box = gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 2);
    GtkWidget *sign = mux_label_new("", "preset-sign");
    GtkWidget *word = mux_label_new("", "dim-label preset-word");
    GtkWidget *texts = g_object_new(GTK_TYPE_BOX, "orientation", GTK_ORIENTATION_VERTICAL, "valign",
                                    GTK_ALIGN_CENTER, NULL);
    gtk_box_append(GTK_BOX(texts), label);
    gtk_box_append(GTK_BOX(texts), word);
    gtk_box_append(GTK_BOX(box), sign);
    gtk_box_append(GTK_BOX(box), texts);
    gtk_box_append(GTK_BOX(box), GTK_WIDGET(more));
    GtkWidget *row = g_object_new(GTK_TYPE_LIST_BOX_ROW, "child", box, NULL);
    g_object_set_data(G_OBJECT(row), "item", item);
    g_object_set_data(G_OBJECT(row), "sign", sign);
    g_object_set_data(G_OBJECT(row), "word", word);
    mux_widget_set_accessible_name(row, item->name);
    return row;
}

static gboolean reload_presets(void *data)
{
    MuxPresetList *list = data;
    list->reload_source = 0;
    if (mux_interaction_defer_if_user_is_busy(GTK_WIDGET(list->rows), G_CALLBACK(schedule_reload),
                                              list))
        return G_SOURCE_REMOVE;
    GtkWidget *focus = gtk_widget_get_focus_child(GTK_WIDGET(list->rows));
    const MuxLibraryItem *focused =
        GTK_IS_LIST_BOX_ROW(focus) ? get_item(GTK_LIST_BOX_ROW(focus)) : NULL;
    g_autoptr(GPtrArray) old = list->items;
    list->items = mux_library_list(
        list->catalog, (const char *const[]){ list->chip ? list->chip->id : NULL, NULL });
    for (GtkListBoxRow *row; (row = gtk_list_box_get_row_at_index(list->rows, 0));)
        gtk_list_box_remove(list->rows, GTK_WIDGET(row));
    for (guint i = 0; i < list->items->len; i++) {
        MuxLibraryItem *item = list->items->pdata[i];
        GtkWidget *row = new_row(item);
        gtk_list_box_append(list->rows, row);
        if (focused && g_str_equal(focused->path, item->path))
            gtk_widget_grab_focus(row);
    }
    mark_previewed_preset(list);
    compare_with_bench(list);
    return G_SOURCE_REMOVE;
}

static void schedule_reload(MuxPresetList *list)
{
    if (!list->reload_source)
        list->reload_source = g_idle_add_full(G_PRIORITY_DEFAULT_IDLE, reload_presets, list, NULL);
}

/* Reloads the list when a preset file changes. If that file is being previewed, the next click
 * previews its new content, instead of loading the old content. */
static void on_folder_changed(MuxPresetList *list, GFile *file)
{
    if (g_strcmp0(g_file_peek_path(file), list->previewed) == 0)
        g_clear_pointer(&list->previewed, g_free);
    schedule_reload(list);
}

/* Do not change the list during a preview, because the previewed row could move away before the
 * user's second click. */
void mux_preset_list_show_presets_for_chip(MuxPresetList *list, const MuxChip *chip)
{
    g_return_if_fail(MUX_IS_PRESET_LIST(list));
    if (chip == list->chip || mux_preview_get_preset(list->preview))
        return;
    list->chip = chip;
    schedule_reload(list);
}

static void set_section_header(GtkListBoxRow *row, GtkListBoxRow *before, void *data)
{
    const MuxPresetList *list = data;
    const bool first = get_item(row)->shipped && (!before || !get_item(before)->shipped);
    g_autofree char *text =
        list->chip ? g_strdup_printf("%s examples", list->chip->name) : g_strdup("Examples");
    gtk_list_box_row_set_header(row, first ? mux_paragraph_new(text, "group-title") : NULL);
}

static void dispose(GObject *object)
{
    MuxPresetList *list = MUX_PRESET_LIST(object);
    g_clear_handle_id(&list->reload_source, g_source_remove);
    g_clear_handle_id(&list->compare_source, g_source_remove);
    hide_restore_button(list);
    g_clear_object(&list->monitor);
    G_OBJECT_CLASS(mux_preset_list_parent_class)->dispose(object);
    g_clear_pointer(&list->items, g_ptr_array_unref);
    g_clear_pointer(&list->previewed, g_free);
    g_clear_pointer(&list->renaming, g_free);
    g_clear_pointer(&list->marks, mux_preset_marks_free);
}

static void mux_preset_list_class_init(MuxPresetListClass *class)
{
    GtkWidgetClass *widget = GTK_WIDGET_CLASS(class);
    G_OBJECT_CLASS(class)->dispose = dispose;
    gtk_widget_class_install_action(widget, "preset.rename", "(ss)", on_rename);
    gtk_widget_class_install_action(widget, "preset.duplicate", "(ss)", on_duplicate);
    gtk_widget_class_install_action(widget, "preset.delete", "(ss)", on_delete);
    mux_signal_add(G_OBJECT_CLASS(class), "chosen", G_TYPE_POINTER);
}

static void mux_preset_list_init(MuxPresetList *list)
{
    list->marks = mux_preset_marks_new();
    list->rows = g_object_new(GTK_TYPE_LIST_BOX, "selection-mode", GTK_SELECTION_NONE, NULL);
    gtk_widget_add_css_class(GTK_WIDGET(list->rows), "navigation-sidebar");
    gtk_widget_add_css_class(GTK_WIDGET(list->rows), "presets");
    mux_widget_set_accessible_name(GTK_WIDGET(list->rows), "Presets");
    gtk_list_box_set_header_func(list->rows, set_section_header, list, NULL);
    GtkWidget *none =
        mux_paragraph_new("No presets yet. Save a preset, or drop a file here.", "dim-label empty");
    gtk_label_set_width_chars(GTK_LABEL(none), NAME_CHARS);
    gtk_widget_set_valign(none, GTK_ALIGN_START);
    gtk_list_box_set_placeholder(list->rows, none);
    g_signal_connect_swapped(list->rows, "row-activated", G_CALLBACK(on_activated), list);
    gtk_box_append(GTK_BOX(list), GTK_WIDGET(list->rows));
}

MuxPresetList *mux_preset_list_new(MuxPreview *preview, MuxConnection *connection)
{
    g_return_val_if_fail(MUX_IS_PREVIEW(preview) && MUX_IS_CONNECTION(connection), NULL);
    MuxPresetList *list =
        g_object_new(MUX_TYPE_PRESET_LIST, "orientation", GTK_ORIENTATION_VERTICAL, NULL);
    list->preview = preview;
    list->connection = connection;
    list->catalog = mux_connection_get_catalog(connection);
    list->messages = mux_connection_get_messages(connection);
    /* Create the folder first. A file monitor on a missing folder would poll, which wakes an idle
     * window. */
    g_autofree char *path = mux_library_get_folder();
    g_autoptr(GFile) folder = g_file_new_for_path(path);
    if (g_mkdir_with_parents(path, 0700) == 0)
        list->monitor = g_file_monitor_directory(folder, G_FILE_MONITOR_NONE, NULL, NULL);
    if (list->monitor)
        g_signal_connect_object(list->monitor, "changed", G_CALLBACK(on_folder_changed), list,
                                G_CONNECT_SWAPPED);
    mux_signal_connect(list, preview, "notify::name", G_CALLBACK(on_preview_replaced));
    mux_signal_connect(list, connection, "notify::devices",
                       G_CALLBACK(schedule_comparison_with_bench));
    mux_signal_connect(list, connection, "notify::state",
                       G_CALLBACK(schedule_comparison_with_bench));
    mux_signal_connect(list, connection, "notify::adapter", G_CALLBACK(on_adapter_changed));
    schedule_reload(list);
    return list;
}

#include "dialogs/script.h"

#include "common/widgets.h"
#include "dialogs/dialog.h"
#include "dialogs/segment-choice.h"
#include "formats/scripts/script.h"
#include "model/remedies.h"
#include "model/script-preview.h"

typedef struct {
    MuxDialog *dialog;
    MuxConnection *connection;
    MuxSender *sender;
    char *path, *text;
    GtkDropDown *section, *via; /* `section` is NULL if the file has only one script */
    /* A list of register writes does not name its chip. For such a script, `targets` has the
     * devices to choose from, and `target` is the drop-down. */
    GPtrArray *targets;
    GtkDropDown *target;
    GtkLabel *summary;
    GtkListView *view;
    MuxScript *script;
} Runner;

static void free_runner_members(void *data)
{
    Runner *runner = data;
    g_free(runner->path);
    g_free(runner->text);
    g_clear_pointer(&runner->targets, g_ptr_array_unref);
    g_clear_pointer(&runner->script, mux_script_free);
}

static void bind_row(GtkListItemFactory *factory, GtkListItem *item)
{
    const MuxScriptRow *row = g_object_get_data(gtk_list_item_get_item(item), "row");
    g_autofree char *number = g_strdup_printf("%u", row->line);
    GtkWidget *line = mux_label_new(number, "dim-label monospace");
    GtkWidget *bytes = mux_paragraph_new(row->bytes, "monospace");
    GtkWidget *meaning = mux_paragraph_new(row->meaning, row->is_prohibited ? "error" : NULL);
    g_object_set(line, "width-chars", 4, "xalign", 1.0, "yalign", 0.0, NULL);
    g_object_set(bytes, "width-chars", 30, "hexpand", FALSE, "yalign", 0.0, NULL);
    g_object_set(meaning, "width-chars", 40, "yalign", 0.0, NULL);
    GtkBox *box = GTK_BOX(gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 12));
    gtk_box_append(box, line);
    gtk_box_append(box, bytes);
    gtk_box_append(box, meaning);
    gtk_list_item_set_child(item, GTK_WIDGET(box));
    gtk_list_item_set_activatable(item, FALSE);
}

/* Shows `rows` in the list, and takes ownership of them. Returns the first row that would cause a
 * prohibited state, or NULL. */
static const MuxScriptRow *show_rows_and_find_prohibited(Runner *runner, GArray *rows)
{
    GListStore *store = g_list_store_new(G_TYPE_OBJECT);
    g_object_set_data_full(G_OBJECT(store), "rows", rows, (GDestroyNotify)g_array_unref);
    const MuxScriptRow *prohibited = NULL;
    for (guint i = 0; i < rows->len; i++) {
        MuxScriptRow *row = &g_array_index(rows, MuxScriptRow, i);
        g_autoptr(GObject) item = g_object_new(G_TYPE_OBJECT, NULL);
        g_object_set_data(item, "row", row);
        g_list_store_append(store, item);
        prohibited = !prohibited && row->is_prohibited ? row : prohibited;
    }
    g_autoptr(GtkNoSelection) model = gtk_no_selection_new(G_LIST_MODEL(store));
    gtk_list_view_set_model(runner->view, GTK_SELECTION_MODEL(model));
    return prohibited;
}

/* Returns the device that the user has chosen for a list of register writes. Returns NULL if none
 * is chosen yet, or if the script has its own addresses. */
static const MuxDevice *get_target_device(const Runner *runner)
{
    const guint row = runner->target ? gtk_drop_down_get_selected(runner->target) : 0;
    return row ? runner->targets->pdata[row - 1] : NULL;
}

static MuxSegment get_target_segment(const Runner *runner)
{
    const MuxDevice *target = get_target_device(runner);
    if (target)
        return target->path.via;
    return runner->via ? mux_segment_choice_get(runner->via) : (MuxSegment){ 0 };
}

static MuxScript *parse_script(const Runner *runner, GError **error)
{
    const MuxDevice *target = get_target_device(runner);
    if (runner->target && !target)
        return NULL;
    const char *section = runner->section ? mux_drop_down_get_text(runner->section) : NULL;
    return mux_script_parse_for_device(target, runner->text, runner->path, section, error);
}

static void update_dialog(Runner *runner)
{
    g_autoptr(GError) error = NULL;
    g_clear_pointer(&runner->script, mux_script_free);
    runner->script = parse_script(runner, &error);
    const MuxScript *script = runner->script;
    const MuxSegment via = get_target_segment(runner);
    const GPtrArray *devices = mux_connection_get_devices(runner->connection);
    const MuxScriptRow *prohibited = show_rows_and_find_prohibited(
        runner, script ? mux_script_preview(script, &via, devices)
                       : g_array_new(FALSE, FALSE, sizeof(MuxScriptRow)));
    if (prohibited)
        mux_fail(&error, MUX_ERROR_INPUT, "Line %u is prohibited, so this script cannot be run\n%s",
                 prohibited->line, prohibited->meaning);
    mux_dialog_show_error(runner->dialog, error ? error->message : NULL);
    mux_dialog_set_can_accept(runner->dialog, script && !error && script->batch->len);

    g_autoptr(GString) summary = g_string_new(NULL);
    if (script)
        g_string_printf(
            summary, "%s, with %u transaction%s. Nothing has been sent.%s", script->format,
            script->batch->len, script->batch->len == 1 ? "" : "s",
            runner->target
                ? ""
                : " Lines for a device that is not on the bench are not explained or checked.");
    else if (!error)
        g_string_assign(summary, "A list of register writes does not say what chip it is for. "
                                 "Choose the device to see what would be sent.");
    summary->str[0] = g_ascii_toupper(summary->str[0]);
    if (script) {
        for (guint i = 0; i < script->notes->len; i++)
            g_string_append_printf(summary, "\n%s", (const char *)script->notes->pdata[i]);
    }
    g_autofree char *worded = mux_remedies_reword_for_window(summary->str);
    mux_label_set_text_or_hide(runner->summary, worded);
}

static void on_accepted(Runner *runner)
{
    const MuxSegment via = get_target_segment(runner);
    mux_sender_run_script(runner->sender, g_steal_pointer(&runner->script), &via);
    mux_dialog_close_unless_error(runner->dialog, NULL);
}

/* Adds the list from which the user chooses the target device. No device is selected at first,
 * because a register list could harm the wrong chip. */
static void add_target_choice(Runner *runner, GtkListBox *form, const GPtrArray *devices)
{
    runner->targets = mux_devices_copy(devices);
    g_autoptr(GStrvBuilder) names = g_strv_builder_new();
    g_strv_builder_add(names, "Not chosen");
    for (guint i = 0; i < devices->len; i++) {
        g_autofree char *name = mux_device_describe(devices->pdata[i]);
        g_strv_builder_add(names, name);
    }
    g_auto(GStrv) choices = g_strv_builder_end(names);
    runner->target = mux_dialog_add_choice(form, "Device", (const char *const *)choices, NULL);
    g_signal_connect_swapped(runner->target, "notify::selected", G_CALLBACK(update_dialog), runner);
}

bool mux_script_dialog_show(GtkWidget *parent, MuxConnection *connection, MuxSender *sender,
                            const char *path, GError **error)
{
    g_return_val_if_fail(GTK_IS_WIDGET(parent) && connection && sender && path, false);
    char *text = mux_script_read_text(path, error);
    if (!text)
        return false;
    g_autofree char *name = g_filename_display_basename(path);
    g_autofree char *title = g_strconcat("Run ", name, NULL);
    MuxDialog *dialog = mux_dialog_new(parent, title, "_Run", 900);
    Runner *runner = mux_dialog_new_data(dialog, sizeof *runner, free_runner_members);
    *runner = (Runner){ .dialog = dialog,
                        .connection = connection,
                        .sender = sender,
                        .path = g_strdup(path),
                        .text = text };

    GtkListBox *form = mux_dialog_add_list(dialog, NULL);
    g_auto(GStrv) sections = mux_script_list_sections(text);
    if (g_strv_length(sections) > 1) {
        runner->section =
            mux_dialog_add_choice(form, "Script", (const char *const *)sections, NULL);
        g_signal_connect_swapped(runner->section, "notify::selected", G_CALLBACK(update_dialog),
                                 runner);
    }
    const GPtrArray *devices = mux_connection_get_devices(connection);
    if (devices->len && mux_script_needs_device(text)) {
        add_target_choice(runner, form, devices);
    } else {
        runner->via = mux_segment_choice_add(form, devices, NULL);
        g_signal_connect_swapped(runner->via, "notify::selected", G_CALLBACK(update_dialog),
                                 runner);
    }
    gtk_widget_set_visible(GTK_WIDGET(form),
                           runner->section ||
                               gtk_widget_get_visible(gtk_widget_get_last_child(GTK_WIDGET(form))));

    GtkListItemFactory *factory = gtk_signal_list_item_factory_new();
    g_signal_connect(factory, "bind", G_CALLBACK(bind_row), NULL);
    runner->view = GTK_LIST_VIEW(gtk_list_view_new(NULL, factory));
    mux_widget_set_accessible_name(GTK_WIDGET(runner->view), "Transactions");
    GtkWidget *scroller = g_object_new(GTK_TYPE_SCROLLED_WINDOW, "hscrollbar-policy",
                                       GTK_POLICY_NEVER, "height-request", 360, "overflow",
                                       GTK_OVERFLOW_HIDDEN, "child", runner->view, NULL);
    gtk_widget_set_css_classes(scroller, (const char *[]){ "card", "script", NULL });
    mux_dialog_add(dialog, scroller);
    runner->summary = GTK_LABEL(mux_paragraph_new(NULL, "dim-label note"));
    mux_dialog_add(dialog, GTK_WIDGET(runner->summary));

    g_signal_connect_swapped(dialog, "accepted", G_CALLBACK(on_accepted), runner);
    update_dialog(runner);
    gtk_window_present(GTK_WINDOW(dialog));
    return true;
}

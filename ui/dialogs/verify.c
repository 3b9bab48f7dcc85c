#include "dialogs/verify.h"

#include "common/widgets.h"
#include "dialogs/dialog.h"
#include "dialogs/headline.h"
#include "model/commands.h"
#include "preset/library.h"

#define WIDTH 720
#define SUBJECT_CHARS 26

typedef struct {
    MuxConnection *connection;
    MuxPreset *previewed; /* or NULL */
    GPtrArray *paths;     /* the file of each item in `presets`, or NULL */
    GtkDropDown *presets;
    GtkCheckButton *strict, *clear, *merge;
    MuxHeadline *headline;
    GtkWidget *results;
    /* the number of checks that are still running; only the newest result is shown */
    unsigned n_running;
} Verifier;

/* The first items in the drop-down of presets. The second item exists only while a preset is being
 * previewed. */
enum { NO_PRESET, PREVIEWED_PRESET };

static void free_verifier_members(void *data)
{
    Verifier *verifier = data;
    g_clear_pointer(&verifier->previewed, mux_preset_free);
    g_ptr_array_unref(verifier->paths);
}

/* The results */

static const struct {
    const char *heading, *icon, *style;
} looks[] = {
    [MUX_RESULT_PASSED] = { .heading = "Passed",
                            .icon = "object-select-symbolic",
                            .style = "success" },
    [MUX_RESULT_FAILED] = { .heading = "Failed",
                            .icon = "dialog-error-symbolic",
                            .style = "error" },
    [MUX_RESULT_NOT_CHECKED] = { .heading = "Not checked",
                                 .icon = "dialog-question-symbolic",
                                 .style = "warning" },
};

static GtkWidget *new_row(const MuxFinding *finding)
{
    GtkWidget *icon = g_object_new(GTK_TYPE_IMAGE, "icon-name", looks[finding->result].icon,
                                   "valign", GTK_ALIGN_START, "margin-top", 2, NULL);
    gtk_widget_add_css_class(icon, looks[finding->result].style);
    GtkWidget *subject = mux_paragraph_new(finding->subject, NULL);
    g_object_set(subject, "width-chars", SUBJECT_CHARS, "hexpand", FALSE, "yalign", 0.0, NULL);
    GtkWidget *text = mux_paragraph_new(finding->text, NULL);
    g_object_set(text, "selectable", TRUE, "focusable", FALSE, "yalign", 0.0, NULL);
    GtkBox *row = g_object_new(GTK_TYPE_BOX, "spacing", 10, "accessible-role",
                               GTK_ACCESSIBLE_ROLE_GROUP, NULL);
    g_autofree char *name = g_strdup_printf("%s: %s: %s", looks[finding->result].heading,
                                            finding->subject, finding->text);
    mux_widget_set_accessible_name(GTK_WIDGET(row), name);
    gtk_box_append(row, icon);
    gtk_box_append(row, subject);
    gtk_box_append(row, text);
    return GTK_WIDGET(row);
}

static void add_findings_with_result(GtkBox *results, const MuxVerification *verification,
                                     MuxFindingResult result)
{
    if (!verification->counts[result])
        return;
    GtkWidget *group = gtk_box_new(GTK_ORIENTATION_VERTICAL, 0);
    gtk_widget_add_css_class(group, "card");
    gtk_widget_add_css_class(group, "findings");
    for (size_t i = 0; i < verification->findings->len; i++) {
        const MuxFinding *finding = verification->findings->pdata[i];
        if (finding->result == result)
            gtk_box_append(GTK_BOX(group), new_row(finding));
    }
    gtk_box_append(results, mux_label_new(looks[result].heading, "heading"));
    gtk_box_append(results, group);
}

static void show_headline(MuxHeadline *headline, const MuxVerification *verification)
{
    const size_t *counts = verification->counts;
    g_autoptr(GDateTime) now = g_date_time_new_now_local();
    g_autofree char *time = g_date_time_format(now, "%T");
    g_autofree char *details =
        g_strdup_printf("%zu passed, %zu failed, %zu not checked, at %s", counts[MUX_RESULT_PASSED],
                        counts[MUX_RESULT_FAILED], counts[MUX_RESULT_NOT_CHECKED], time);
    if (counts[MUX_RESULT_FAILED])
        mux_headline_set(headline, MUX_HEADLINE_BAD, "The unit fails", details);
    else if (!verification->has_passed)
        mux_headline_set(headline, MUX_HEADLINE_BAD,
                         "The unit fails: some checks could not be made", details);
    else if (!counts[MUX_RESULT_PASSED])
        mux_headline_set(headline, MUX_HEADLINE_WARNING, "Nothing could be checked", details);
    else if (counts[MUX_RESULT_NOT_CHECKED])
        mux_headline_set(headline, MUX_HEADLINE_GOOD,
                         "The unit passes the checks that could be made", details);
    else
        mux_headline_set(headline, MUX_HEADLINE_GOOD, "The unit passes", details);
}

static void on_verified(void *dialog, void *verification, const GError *error)
{
    Verifier *verifier = mux_dialog_get_data(dialog);
    if (--verifier->n_running || !gtk_widget_get_visible(dialog))
        return;
    mux_widget_clear(verifier->results);
    gtk_widget_set_sensitive(verifier->results, TRUE);
    if (error) {
        mux_headline_set(verifier->headline, MUX_HEADLINE_WARNING, "The unit was not checked",
                         NULL);
        mux_dialog_show_error(dialog, error->message);
        return;
    }
    show_headline(verifier->headline, verification);
    add_findings_with_result(GTK_BOX(verifier->results), verification, MUX_RESULT_FAILED);
    add_findings_with_result(GTK_BOX(verifier->results), verification, MUX_RESULT_NOT_CHECKED);
    add_findings_with_result(GTK_BOX(verifier->results), verification, MUX_RESULT_PASSED);
}

static void start_verification(MuxDialog *dialog)
{
    Verifier *verifier = mux_dialog_get_data(dialog);
    const guint choice = gtk_drop_down_get_selected(verifier->presets);
    const MuxVerifyChoices choices = {
        .path = verifier->paths->pdata[choice],
        .preset = choice == PREVIEWED_PRESET ? verifier->previewed : NULL,
        .flags = MUX_VERIFY_LABELS |
                 (gtk_check_button_get_active(verifier->strict) ? MUX_VERIFY_STRICT : 0) |
                 (gtk_check_button_get_active(verifier->clear) ? MUX_VERIFY_CLEAR : 0) |
                 (gtk_check_button_get_active(verifier->merge) ? MUX_VERIFY_MERGE : 0),
    };
    gtk_widget_set_sensitive(GTK_WIDGET(verifier->merge), choice != NO_PRESET);
    gtk_widget_set_sensitive(verifier->results, FALSE);
    mux_dialog_show_error(dialog, NULL);
    mux_headline_set(verifier->headline, MUX_HEADLINE_NONE, "Checking…", "No setting is changed.");
    verifier->n_running++;
    mux_command_verify(verifier->connection, &choices, on_verified, dialog);
}

/* The choices */

/* Returns the user's presets, and the examples for the chips on the bench. Unref the result. */
static GPtrArray *list_available_presets(MuxConnection *connection)
{
    const GPtrArray *devices = mux_connection_get_devices(connection);
    g_autofree const char **chips = g_new0(const char *, devices->len + 1);
    for (guint i = 0; i < devices->len; i++) {
        const MuxDevice *device = devices->pdata[i];
        chips[i] = device->chip->id;
    }
    return mux_library_list(mux_connection_get_catalog(connection), chips);
}

static void add_preset(Verifier *verifier, GtkStringList *names, const char *name, const char *path)
{
    gtk_string_list_append(names, name);
    g_ptr_array_add(verifier->paths, g_strdup(path));
}

/* Creates the drop-down list of presets. `chosen` is the path of the preset to select, or NULL. */
static GtkDropDown *new_preset_choice(Verifier *verifier, const char *chosen)
{
    GtkStringList *names = gtk_string_list_new(NULL);
    add_preset(verifier, names, "No preset", NULL);
    if (verifier->previewed)
        add_preset(verifier, names, verifier->previewed->name, NULL);
    guint selected = verifier->previewed ? PREVIEWED_PRESET : NO_PRESET;
    g_autoptr(GPtrArray) items = list_available_presets(verifier->connection);
    for (guint i = 0; i < items->len; i++) {
        const MuxLibraryItem *item = items->pdata[i];
        if (g_strcmp0(item->path, chosen) == 0)
            selected = verifier->paths->len;
        add_preset(verifier, names, item->name, item->path);
    }
    /* List the preset that the user chose even if its file is missing, so that the check fails with
     * an error. Otherwise the check would silently run with no preset, and could pass. */
    if (chosen && selected == NO_PRESET) {
        g_autofree char *name = mux_preset_make_name_from_file_name(chosen);
        selected = verifier->paths->len;
        add_preset(verifier, names, name, chosen);
    }
    GtkDropDown *choice = GTK_DROP_DOWN(gtk_drop_down_new(G_LIST_MODEL(names), NULL));
    gtk_drop_down_set_selected(choice, selected);
    mux_drop_down_set_accessible_name(choice, "Preset");
    return choice;
}

static GtkCheckButton *add_option(MuxDialog *dialog, GtkBox *box, const char *label,
                                  const char *help)
{
    GtkWidget *option = gtk_check_button_new_with_mnemonic(label);
    gtk_widget_set_tooltip_text(option, help);
    g_signal_connect_swapped(option, "toggled", G_CALLBACK(start_verification), dialog);
    gtk_box_append(box, option);
    return GTK_CHECK_BUTTON(option);
}

static void add_choices(MuxDialog *dialog, Verifier *verifier, const char *path)
{
    GtkBox *first = GTK_BOX(gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 12));
    verifier->presets = new_preset_choice(verifier, path);
    g_signal_connect_swapped(verifier->presets, "notify::selected", G_CALLBACK(start_verification),
                             dialog);
    gtk_box_append(first, mux_label_new("Settings must match", NULL));
    gtk_box_append(first, GTK_WIDGET(verifier->presets));
    verifier->merge =
        add_option(dialog, first, "_Only the settings that the preset names",
                   "Otherwise, settings that the preset does not name must be as at power-on");
    GtkBox *second = GTK_BOX(gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 12));
    verifier->strict = add_option(dialog, second, "_Strict: fail if a check cannot be made",
                                  "The unit passes only if every check could be made");
    verifier->clear = add_option(dialog, second, "Read and _clear the chips’ flags",
                                 "Also reads the registers whose flags are cleared by reading");
    mux_dialog_add(dialog, GTK_WIDGET(first));
    mux_dialog_add(dialog, GTK_WIDGET(second));
}

void mux_verify_show(GtkWidget *parent, MuxConnection *connection, const char *path,
                     const MuxPreset *previewed)
{
    g_return_if_fail(GTK_IS_WIDGET(parent) && MUX_IS_CONNECTION(connection));
    MuxDialog *dialog = mux_dialog_new(parent, "Pass or Fail", NULL, WIDTH);
    Verifier *verifier = mux_dialog_new_data(dialog, sizeof *verifier, free_verifier_members);
    *verifier = (Verifier){
        .connection = connection,
        .previewed = previewed && !path ? mux_preset_copy(previewed) : NULL,
        .paths = g_ptr_array_new_with_free_func(g_free),
        .headline = mux_headline_new(),
        .results = gtk_box_new(GTK_ORIENTATION_VERTICAL, 8),
    };
    /* The dialog takes its full height from the start, because it is placed on the screen before
     * the results come. */
    mux_dialog_fill_height(dialog);
    mux_dialog_add(dialog, GTK_WIDGET(verifier->headline));
    add_choices(dialog, verifier, path);
    mux_dialog_add(dialog, verifier->results);
    GtkWidget *again = gtk_button_new_with_mnemonic("Check _Again");
    g_signal_connect_swapped(again, "clicked", G_CALLBACK(start_verification), dialog);
    mux_dialog_add_button(dialog, again);
    gtk_window_set_focus(GTK_WINDOW(dialog), again);
    start_verification(dialog);
    gtk_window_present(GTK_WINDOW(dialog));
}

#include "dialogs/doctor.h"

#include "base/files.h"
#include "common/widgets.h"
#include "dialogs/dialog.h"
#include "dialogs/files.h"
#include "dialogs/wiring.h"
#include "model/commands.h"
#include "model/remedies.h"

typedef struct {
    MuxConnection *connection;
    MuxWiring *wiring;
    GtkWidget *steps, *again, *save, *saved;
    char *report; /* the report of the last check, or NULL */
} Doctor;

static void free_doctor_members(void *data)
{
    const Doctor *doctor = data;
    g_free(doctor->report);
}

static void set_report(Doctor *doctor, const char *report)
{
    g_free(doctor->report);
    doctor->report = g_strdup(report);
    gtk_widget_set_sensitive(doctor->save, report != NULL);
    gtk_widget_set_visible(doctor->saved, FALSE);
}

static void save_report(const char *path, void *dialog)
{
    const Doctor *doctor = mux_dialog_get_data(dialog);
    g_autoptr(GError) error = NULL;
    const bool is_saved =
        doctor->report && mux_file_save(path, doctor->report, MUX_SAVE_REPLACE, &error);
    mux_dialog_show_error(dialog, error ? error->message : NULL);
    g_autofree char *short_path = mux_path_shorten(path);
    g_autofree char *text = g_strdup_printf("Saved the report to %s", short_path);
    gtk_label_set_text(GTK_LABEL(doctor->saved), text);
    gtk_widget_set_visible(doctor->saved, is_saved);
}

static void choose_report_file(GtkWidget *dialog)
{
    mux_file_chooser_show_save(dialog, "Save the Report", "muxbench-report.txt", save_report,
                               dialog);
}

static GtkWidget *new_check_row(const MuxCheck *check)
{
    static const struct {
        const char *icon, *style, *word;
    } looks[] = {
        [MUX_CHECK_PASSED] = { .icon = "object-select-symbolic",
                               .style = "success",
                               .word = "passed" },
        [MUX_CHECK_WARNING] = { .icon = "dialog-warning-symbolic",
                                .style = "warning",
                                .word = "warning" },
        [MUX_CHECK_FAILED] = { .icon = "dialog-error-symbolic",
                               .style = "error",
                               .word = "failed" },
        [MUX_CHECK_SKIPPED] = { .icon = "list-remove-symbolic",
                                .style = "dim-label",
                                .word = "skipped" },
    };
    GtkWidget *icon = g_object_new(GTK_TYPE_IMAGE, "icon-name", looks[check->verdict].icon,
                                   "valign", GTK_ALIGN_START, "margin-top", 2, NULL);
    gtk_widget_add_css_class(icon, looks[check->verdict].style);
    g_autofree char *detail = mux_remedies_reword_for_window(check->detail ? check->detail : "");
    g_autofree char *text = g_markup_printf_escaped("<b>%s</b>  %s", check->title, detail);
    GtkWidget *label =
        mux_paragraph_new(text, check->verdict == MUX_CHECK_SKIPPED ? "dim-label" : NULL);
    g_object_set(label, "use-markup", TRUE, "selectable", TRUE, "focusable", FALSE, NULL);
    GtkWidget *row = g_object_new(GTK_TYPE_BOX, "spacing", 10, "accessible-role",
                                  GTK_ACCESSIBLE_ROLE_GROUP, NULL);
    g_autofree char *name = g_strdup_printf("%s: %s", check->title, looks[check->verdict].word);
    mux_widget_set_accessible_name(row, name);
    gtk_box_append(GTK_BOX(row), icon);
    gtk_box_append(GTK_BOX(row), label);
    return row;
}

static void add_check_rows_with_verdict(const Doctor *doctor, const GPtrArray *checks,
                                        MuxVerdict verdict)
{
    for (size_t i = 0; i < checks->len; i++) {
        const MuxCheck *check = checks->pdata[i];
        if (check->verdict == verdict)
            gtk_box_append(GTK_BOX(doctor->steps), new_check_row(check));
    }
}

static void on_wiring_checked(void *dialog, void *result, const GError *error)
{
    Doctor *doctor = mux_dialog_get_data(dialog);
    const MuxWiringResult *found = result;
    const GPtrArray *checks = found ? found->checks : NULL;
    set_report(doctor, found ? found->report : NULL);
    mux_dialog_show_error(dialog, error ? error->message : NULL);
    mux_widget_clear(doctor->steps);
    /* List the problems first, because a small screen cannot show the whole list. */
    static const MuxVerdict order[] = { MUX_CHECK_FAILED, MUX_CHECK_WARNING, MUX_CHECK_PASSED,
                                        MUX_CHECK_SKIPPED };
    if (checks) {
        for (size_t i = 0; i < G_N_ELEMENTS(order); i++)
            add_check_rows_with_verdict(doctor, checks, order[i]);
    }
    mux_wiring_set_checks(doctor->wiring, checks);
    gtk_widget_set_sensitive(doctor->again, TRUE);
    gtk_widget_grab_focus(doctor->again);
}

static void start_wiring_check(MuxDialog *dialog)
{
    Doctor *doctor = mux_dialog_get_data(dialog);
    set_report(doctor, NULL);
    gtk_widget_set_sensitive(doctor->again, FALSE);
    mux_wiring_set_checks(doctor->wiring, NULL);
    mux_command_check_wiring(doctor->connection, on_wiring_checked, dialog);
}

/* Returns the devices for which to recommend a bus voltage. Simulated chips are left out, because
 * the check is for a real adapter. Unref the result. */
static GPtrArray *list_devices_unless_simulated(MuxConnection *connection)
{
    gboolean is_simulated = FALSE;
    g_object_get(connection, "simulated", &is_simulated, NULL);
    const bool is_made_up = is_simulated && !mux_connection_get_board(connection)->path;
    return is_made_up ? mux_devices_new() : g_ptr_array_ref(mux_connection_get_devices(connection));
}

/* Shows which bus voltages suit the devices. They come from the chip descriptions; the adapter
 * cannot measure a voltage. */
static void add_bus_voltage_advice(MuxDialog *dialog)
{
    const Doctor *doctor = mux_dialog_get_data(dialog);
    g_autoptr(GPtrArray) devices = list_devices_unless_simulated(doctor->connection);
    g_autoptr(GArray) zones = mux_voltage_zones_list_for_devices(devices);
    mux_wiring_set_voltage(doctor->wiring, &g_array_index(zones, MuxVoltageZone, 0));
    GtkBox *box = GTK_BOX(gtk_box_new(GTK_ORIENTATION_VERTICAL, 4));
    for (guint i = 0; i < zones->len; i++) {
        const MuxVoltageZone *zone = &g_array_index(zones, MuxVoltageZone, i);
        const bool is_worth_showing = i == 0 || zone->sets_min || zone->sets_max;
        if (!is_worth_showing)
            continue;
        g_autofree char *text = mux_voltage_zone_describe(zone);
        const char *style = mux_voltage_zone_has_conflict(zone) ? "warning" : NULL;
        gtk_box_append(box, mux_paragraph_new(text, style));
    }
    gtk_box_append(
        box, mux_paragraph_new(
                 "The voltage is not measured. A chip with a low supply voltage may tolerate less "
                 "than is shown, and an adapter other than the FT232H may tolerate only 3.3 V.",
                 "dim-label"));
    mux_dialog_add(dialog, GTK_WIDGET(box));
}

void mux_doctor_show(GtkWidget *parent, MuxConnection *connection)
{
    MuxDialog *dialog = mux_dialog_new(parent, "Check the Wiring", NULL, 640);
    Doctor *doctor = mux_dialog_new_data(dialog, sizeof *doctor, free_doctor_members);
    doctor->connection = connection;
    doctor->wiring = MUX_WIRING(mux_wiring_new());
    doctor->steps = gtk_box_new(GTK_ORIENTATION_VERTICAL, 8);
    gtk_widget_set_size_request(doctor->steps, -1, 380);
    gtk_box_append(GTK_BOX(doctor->steps), mux_label_new("Checking…", "dim-label"));
    doctor->again = gtk_button_new_with_mnemonic("Check _Again");
    doctor->save = gtk_button_new_with_mnemonic("_Save Report…");
    gtk_widget_set_tooltip_text(doctor->save, "Save these results and the versions for a bug "
                                              "report, with no serial number");
    doctor->saved = mux_paragraph_new("", "dim-label");
    mux_dialog_add(dialog, doctor->saved);
    mux_dialog_add(dialog, GTK_WIDGET(doctor->wiring));
    add_bus_voltage_advice(dialog);
    mux_dialog_add(dialog, doctor->steps);
    mux_dialog_add_button(dialog, doctor->again);
    mux_dialog_add_button(dialog, doctor->save);
    g_signal_connect_swapped(doctor->save, "clicked", G_CALLBACK(choose_report_file), dialog);
    g_signal_connect_swapped(doctor->again, "clicked", G_CALLBACK(start_wiring_check), dialog);
    start_wiring_check(dialog);
    gtk_window_present(GTK_WINDOW(dialog));
}

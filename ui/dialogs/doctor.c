/* The adapter and the wiring, checked step by step. */
#include "dialogs/dialogs.h"

#include "common/widgets.h"
#include "dialogs/sheet.h"
#include "dialogs/wiring.h"

typedef struct {
    MuxSession *session;
    MuxWiring *wiring;
    GtkWidget *steps, *again;
} Doctor;

static GtkWidget *new_step(const MuxCheck *check)
{
    static const struct {
        const char *icon, *style, *word;
    } looks[] = {
        [MUX_CHECK_PASSED] = { "emblem-ok-symbolic", "success", "passed" },
        [MUX_CHECK_WARNING] = { "dialog-warning-symbolic", "warning", "warning" },
        [MUX_CHECK_FAILED] = { "dialog-error-symbolic", "error", "failed" },
        [MUX_CHECK_SKIPPED] = { "list-remove-symbolic", "dim-label", "skipped" },
    };
    GtkWidget *icon = g_object_new(GTK_TYPE_IMAGE, "icon-name", looks[check->verdict].icon,
                                   "valign", GTK_ALIGN_START, "margin-top", 2, NULL);
    gtk_widget_add_css_class(icon, looks[check->verdict].style);
    g_autofree char *text =
        g_markup_printf_escaped("<b>%s</b>  %s", check->title, check->detail ? check->detail : "");
    GtkWidget *label =
        mux_paragraph_new(text, check->verdict == MUX_CHECK_SKIPPED ? "dim-label" : NULL);
    g_object_set(label, "use-markup", TRUE, "selectable", TRUE, "focusable", FALSE, NULL);
    GtkWidget *row = g_object_new(GTK_TYPE_BOX, "spacing", 10, "accessible-role",
                                  GTK_ACCESSIBLE_ROLE_GROUP, NULL);
    g_autofree char *name = g_strdup_printf("%s: %s", check->title, looks[check->verdict].word);
    mux_widget_set_name(row, name);
    gtk_box_append(GTK_BOX(row), icon);
    gtk_box_append(GTK_BOX(row), label);
    return row;
}

static void on_examined(GObject *sheet, const GPtrArray *checks)
{
    const Doctor *doctor = mux_sheet_get_data(MUX_SHEET(sheet));
    mux_widget_clear(doctor->steps);
    for (size_t i = 0; i < checks->len; i++)
        gtk_box_append(GTK_BOX(doctor->steps), new_step(checks->pdata[i]));
    mux_wiring_set_checks(doctor->wiring, checks);
    gtk_widget_set_sensitive(doctor->again, TRUE);
    gtk_widget_grab_focus(doctor->again);
}

static void examine(const Doctor *doctor)
{
    gtk_widget_set_sensitive(doctor->again, FALSE);
    mux_wiring_set_checks(doctor->wiring, NULL);
    mux_session_examine(doctor->session);
}

void mux_doctor_show(GtkWidget *parent, MuxSession *session)
{
    MuxSheet *sheet = mux_sheet_new(parent, "Check the Wiring", NULL, 640);
    Doctor *doctor = mux_sheet_new_data(sheet, sizeof *doctor);
    doctor->session = session;
    doctor->wiring = MUX_WIRING(mux_wiring_new());
    doctor->steps = gtk_box_new(GTK_ORIENTATION_VERTICAL, 8);
    gtk_widget_set_size_request(doctor->steps, -1, 240);
    gtk_box_append(GTK_BOX(doctor->steps), mux_label_new("Checking…", "dim-label"));
    doctor->again = gtk_button_new_with_mnemonic("Check _Again");
    mux_sheet_add(sheet, GTK_WIDGET(doctor->wiring));
    mux_sheet_add(sheet, doctor->steps);
    mux_sheet_add_button(sheet, doctor->again);
    g_signal_connect_swapped(doctor->again, "clicked", G_CALLBACK(examine), doctor);
    g_signal_connect_object(session, "examined", G_CALLBACK(on_examined), sheet, G_CONNECT_SWAPPED);
    examine(doctor);
    gtk_window_present(GTK_WINDOW(sheet));
}

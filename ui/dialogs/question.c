#include "dialogs/question.h"

#define HEADING_MIN_PX 100

/* Makes the heading wrap. libadwaita 1.7 has a second, large label for the heading, which does not
 * wrap. GTK prints a warning if that label does not fit. */
static void wrap_heading(GtkWidget *widget, const char *heading)
{
    if (GTK_IS_LABEL(widget) && g_str_equal(gtk_label_get_text(GTK_LABEL(widget)), heading)) {
        gtk_label_set_wrap(GTK_LABEL(widget), TRUE);
        gtk_label_set_wrap_mode(GTK_LABEL(widget), PANGO_WRAP_WORD_CHAR);
        /* The dialog has two labels for its heading, and both need the same minimum width. */
        gtk_widget_set_size_request(widget, HEADING_MIN_PX, -1);
    }
    for (GtkWidget *child = gtk_widget_get_first_child(widget); child;
         child = gtk_widget_get_next_sibling(child))
        wrap_heading(child, heading);
}

AdwMessageDialog *mux_question_show(GtkWindow *parent, const char *heading, const char *body,
                                    const char *verb)
{
    g_return_val_if_fail(GTK_IS_WINDOW(parent) && heading && body && verb, NULL);
    AdwMessageDialog *dialog = ADW_MESSAGE_DIALOG(adw_message_dialog_new(parent, heading, body));
    adw_message_dialog_add_responses(dialog, "cancel", "_Cancel", "agree", verb, NULL);
    adw_message_dialog_set_response_appearance(dialog, "agree", ADW_RESPONSE_DESTRUCTIVE);
    adw_message_dialog_set_default_response(dialog, "cancel");
    adw_message_dialog_set_close_response(dialog, "cancel");
    wrap_heading(GTK_WIDGET(dialog), heading);
    gtk_window_present(GTK_WINDOW(dialog));
    return dialog;
}

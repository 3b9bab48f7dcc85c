#include "dialogs/question.h"

AdwMessageDialog *mux_question_show(GtkWindow *parent, const char *heading, const char *body,
                                    const char *verb)
{
    g_return_val_if_fail(GTK_IS_WINDOW(parent) && heading && body && verb, NULL);
    AdwMessageDialog *dialog = ADW_MESSAGE_DIALOG(adw_message_dialog_new(parent, heading, body));
    adw_message_dialog_add_responses(dialog, "cancel", "_Cancel", "agree", verb, NULL);
    adw_message_dialog_set_response_appearance(dialog, "agree", ADW_RESPONSE_DESTRUCTIVE);
    adw_message_dialog_set_default_response(dialog, "cancel");
    adw_message_dialog_set_close_response(dialog, "cancel");
    gtk_window_present(GTK_WINDOW(dialog));
    return dialog;
}

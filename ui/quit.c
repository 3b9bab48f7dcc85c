#include "quit.h"

#include "dialogs/question.h"
#include "pins/let-go.h"

AdwMessageDialog *mux_quit_ask(GtkWindow *window, MuxModels *models)
{
    g_return_val_if_fail(GTK_IS_WINDOW(window) && models, NULL);
    g_autofree char *running = NULL;
    g_object_get(models->sender, "script", &running, NULL);
    const bool has_staged = mux_editor_get_staged(models->editor)->len > 0;
    const char *also = has_staged ? "The staged edits are discarded too." : NULL;
    if (running)
        also = "What is running is stopped too.";
    AdwMessageDialog *question = mux_let_go_ask(window, models->connection, MUX_LET_GO_BY_LEAVING,
                                                "Closing the window", also);
    if (question)
        return question;
    if (mux_sender_get_sequence(models->sender, NULL))
        return mux_question_show(window, "Stop the Sequence?", "The rest of it is not run.",
                                 "_Stop");
    if (running)
        return mux_question_show(window, "Stop the Script?", "The rest of it is not sent.",
                                 "_Stop");
    if (has_staged)
        return mux_question_show(window, "Discard the Staged Edits?",
                                 "They have not been sent, and are not kept.", "_Discard");
    return NULL;
}

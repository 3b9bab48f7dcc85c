#include "quit.h"

#include "base/files.h"
#include "dialogs/question.h"
#include "model/memory-model.h"
#include "pins/release-question.h"

/* Returns a warning that a memory is still being programmed, or NULL if none is. Free the
 * result. */
static char *format_warning_of_unfinished_programming(MuxConnection *connection)
{
    if (!mux_memory_jobs_include_programming(connection))
        return NULL;
    g_autofree char *path = mux_dir_get_path(MUX_DIR_STATE, MUX_PROGRAM_BACKUPS);
    g_autofree char *folder = g_filename_display_name(path);
    return g_strdup_printf("The memory that is being programmed may be left partly written. The "
                           "old contents are kept in %s",
                           folder);
}

static AdwMessageDialog *ask_before_quitting(GtkWindow *window, MuxModels *models)
{
    g_autofree char *running = NULL;
    g_object_get(models->sender, "script", &running, NULL);
    const bool has_staged = mux_editor_get_staged(models->editor)->len > 0;
    const char *also = has_staged ? "The staged edits are discarded too." : NULL;
    if (running)
        also = "The work that is running is stopped too.";
    g_autofree char *programming = format_warning_of_unfinished_programming(models->connection);
    if (programming)
        also = programming;
    AdwMessageDialog *question = mux_ask_before_releasing_pins(
        window, models->connection, MUX_RELEASE_BY_DISCONNECTING, "Closing the window", also);
    if (question)
        return question;
    if (programming)
        return mux_question_show(window, "Stop Programming?", programming, "_Stop");
    if (mux_sender_get_sequence(models->sender, NULL))
        return mux_question_show(window, "Stop the Sequence?", "The remaining steps are not run.",
                                 "_Stop");
    if (running)
        return mux_question_show(window, "Stop the Script?", "The remaining lines are not sent.",
                                 "_Stop");
    if (has_staged)
        return mux_question_show(window, "Discard the Staged Edits?",
                                 "The staged edits have not been sent, and will be lost.",
                                 "_Discard");
    return NULL;
}

AdwMessageDialog *mux_ask_user_if_quitting_loses_work(GtkWindow *window, MuxModels *models)
{
    g_return_val_if_fail(GTK_IS_WINDOW(window) && models, NULL);
    AdwMessageDialog *question = ask_before_quitting(window, models);
    /* Stop the programming only if the user agrees to quit. If a signal ends the program, the
     * programming is finished first. */
    if (question)
        g_signal_connect_object(question, "response::agree", G_CALLBACK(mux_memory_jobs_stop),
                                models->connection, G_CONNECT_SWAPPED);
    return question;
}

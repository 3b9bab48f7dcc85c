#include "dialogs/prompt.h"

#include "dialogs/dialog.h"

typedef struct {
    GtkEditable *entry;
    MuxPromptFunc func;
    void *data;
} Prompt;

static void on_accepted(MuxDialog *dialog, const Prompt *prompt)
{
    g_autofree char *text = mux_entry_get_trimmed(prompt->entry);
    g_autoptr(GError) error = NULL;
    prompt->func(text, prompt->data, &error);
    mux_dialog_close_unless_error(dialog, error);
}

void mux_prompt(GtkWidget *parent, const char *title, const char *label, const char *text,
                const char *verb, MuxPromptFunc func, void *data)
{
    MuxDialog *dialog = mux_dialog_new(parent, title, verb, 400);
    Prompt *prompt = mux_dialog_new_data(dialog, sizeof *prompt, NULL);
    *prompt = (Prompt){ .entry = mux_dialog_add_entry(dialog, mux_dialog_add_list(dialog, NULL),
                                                      label, text),
                        .func = func,
                        .data = data };
    g_signal_connect(dialog, "accepted", G_CALLBACK(on_accepted), prompt);
    gtk_window_present(GTK_WINDOW(dialog));
    gtk_widget_grab_focus(GTK_WIDGET(prompt->entry));
}

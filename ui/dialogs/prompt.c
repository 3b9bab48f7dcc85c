#include "dialogs/prompt.h"

#include "dialogs/sheet.h"

typedef struct {
    GtkEditable *entry;
    MuxPromptFunc func;
    void *data;
} Prompt;

static void on_accepted(MuxSheet *sheet, const Prompt *prompt)
{
    g_autofree char *text = g_strstrip(g_strdup(gtk_editable_get_text(prompt->entry)));
    g_autoptr(GError) error = NULL;
    prompt->func(text, prompt->data, &error);
    mux_sheet_finish(sheet, error);
}

void mux_prompt(GtkWidget *parent, const char *title, const char *label, const char *text,
                const char *verb, MuxPromptFunc func, void *data)
{
    MuxSheet *sheet = mux_sheet_new(parent, title, verb, 400);
    Prompt *prompt = mux_sheet_new_data(sheet, sizeof *prompt);
    *prompt = (Prompt){ mux_sheet_add_entry(sheet, mux_sheet_add_list(sheet, NULL), label, text),
                        func, data };
    g_signal_connect(sheet, "accepted", G_CALLBACK(on_accepted), prompt);
    gtk_window_present(GTK_WINDOW(sheet));
    gtk_widget_grab_focus(GTK_WIDGET(prompt->entry));
}

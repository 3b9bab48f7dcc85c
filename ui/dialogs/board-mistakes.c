#include "dialogs/board-mistakes.h"

#include "common/widgets.h"
#include "dialogs/dialog.h"
#include "model/remedies.h"

typedef struct {
    MuxBoardFile *file;
    GtkLabel *path, *text;
} Mistakes;

static void update_dialog(MuxDialog *dialog)
{
    const Mistakes *mistakes = mux_dialog_get_data(dialog);
    const char *path = mux_board_file_get_path(mistakes->file);
    const char *message = mux_board_file_get_mistakes(mistakes->file);
    if (!message) {
        gtk_window_close(GTK_WINDOW(dialog));
        return;
    }
    g_autofree char *place = g_strconcat(path ? path : "", ":", NULL);
    g_autofree char *worded = mux_remedies_reword_for_window(message);
    g_auto(GStrv) lines = g_strsplit(worded, "\n", -1);
    g_autoptr(GString) markup = g_string_new(NULL);
    for (size_t i = 0; lines[i]; i++) {
        const char *line = lines[i];
        const bool starts_mistake =
            g_str_has_prefix(line, place) && g_ascii_isdigit(line[strlen(place)]);
        g_autofree char *text =
            g_markup_escape_text(starts_mistake ? line + strlen(place) : line, -1);
        if (i)
            g_string_append(markup, starts_mistake ? "\n\n" : "\n");
        g_string_append_printf(markup, starts_mistake ? "<b>Line %s</b>" : "%s", text);
    }
    gtk_label_set_markup(mistakes->text, markup->str);
    g_autofree char *short_path = path ? mux_path_shorten(path) : NULL;
    mux_label_set_text_or_hide(mistakes->path, short_path);
}

void mux_board_mistakes_show(GtkWidget *parent, MuxBoardFile *file)
{
    g_return_if_fail(GTK_IS_WIDGET(parent) && MUX_IS_BOARD_FILE(file));
    if (!mux_board_file_get_mistakes(file))
        return;
    MuxDialog *dialog = mux_dialog_new(parent, "Mistakes in the Board File", NULL, 680);
    Mistakes *mistakes = mux_dialog_new_data(dialog, sizeof *mistakes, NULL);
    *mistakes = (Mistakes){ .file = file,
                            .path = GTK_LABEL(mux_paragraph_new(NULL, "dim-label")),
                            .text = GTK_LABEL(mux_paragraph_new(NULL, NULL)) };
    g_object_set(mistakes->text, "selectable", TRUE, "focusable", FALSE, NULL);
    mux_dialog_add(dialog, GTK_WIDGET(mistakes->path));
    mux_dialog_add(dialog, GTK_WIDGET(mistakes->text));
    mux_dialog_add_action(dialog, "Open in _Editor", "win.open-board-in-editor");
    mux_dialog_add_action(dialog, "_Close Board", "win.close-board");
    mux_widget_update_now_and_on_signal(dialog, file, "changed", G_CALLBACK(update_dialog));
    gtk_window_present(GTK_WINDOW(dialog));
}

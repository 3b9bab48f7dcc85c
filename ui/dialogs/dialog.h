/* The base of every dialog. It has a title, a body that scrolls, and a place for an error message.
 * Escape closes it.
 *
 * It emits "accepted" when the user presses its main button, or Enter in one of its entries. */
#pragma once

#include <adwaita.h>

#define MUX_TYPE_DIALOG (mux_dialog_get_type())
G_DECLARE_FINAL_TYPE(MuxDialog, mux_dialog, MUX, DIALOG, AdwWindow)

/* Creates a dialog whose main button has the text `verb`. If `verb` is NULL, the dialog has only a
 * close button. Add its content first, and then present it. */
MuxDialog *mux_dialog_new(GtkWidget *parent, const char *title, const char *verb, int width);
/* Returns zeroed memory that lives as long as the dialog. Call it once for each dialog. `clear`
 * frees the members, and may be NULL. */
void *mux_dialog_new_data(MuxDialog *dialog, size_t size, GDestroyNotify clear);
void *mux_dialog_get_data(MuxDialog *dialog);
/* Makes the dialog as tall as the main window allows, even if its content is short. */
void mux_dialog_fill_height(MuxDialog *dialog);
void mux_dialog_add(MuxDialog *dialog, GtkWidget *child);
/* Adds a button to the header bar, where it never scrolls away. */
void mux_dialog_add_button(MuxDialog *dialog, GtkWidget *button);
/* Adds a button to the dialog's header bar. The button activates the GTK action `action` of the
 * main window. */
void mux_dialog_add_action(MuxDialog *dialog, const char *label, const char *action);
/* Adds an empty list of rows to the dialog, under the heading `title`. `title` may be NULL. */
GtkListBox *mux_dialog_add_list(MuxDialog *dialog, const char *title);
GtkEditable *mux_dialog_add_entry(MuxDialog *dialog, GtkListBox *list, const char *label,
                                  const char *text);
/* Returns the entry's text without the spaces around it. Free the result. */
char *mux_entry_get_trimmed(GtkEditable *entry);
/* Adds a row with a drop-down list of `choices`, which ends with NULL. If `chosen` is one of them,
 * it is selected. */
GtkDropDown *mux_dialog_add_choice(GtkListBox *list, const char *label, const char *const *choices,
                                   const char *chosen);
/* Returns the selected text of a drop-down from mux_dialog_add_choice. The drop-down owns the
 * text. */
const char *mux_drop_down_get_text(GtkDropDown *choice);
void mux_dialog_set_can_accept(MuxDialog *dialog, gboolean can_accept);
void mux_dialog_set_accept_label(MuxDialog *dialog, const char *verb, gboolean destructive);
/* Shows the error in the dialog. NULL removes the message. */
void mux_dialog_show_error(MuxDialog *dialog, const char *message);
/* Closes the dialog, or shows the error if there is one. */
void mux_dialog_close_unless_error(MuxDialog *dialog, const GError *error);
/* A MuxResultFunc that closes the dialog on success, and otherwise shows the error in it. The
 * dialog so stays open until the bench has answered, and the user can correct any input that the
 * bench refuses. */
void mux_dialog_close_or_show_error(void *dialog, void *result, const GError *error);
/* Adds a row whose texts are plain text and not markup. `subtitle` may be NULL. */
AdwActionRow *mux_dialog_add_row(GtkListBox *list, const char *title, const char *subtitle);

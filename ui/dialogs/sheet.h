/* The frame of every dialog: a title, a body that scrolls, an error in place, and Escape to leave.
 *
 * Signal "accepted": its main button was pressed, or Enter in one of its entries.
 */
#pragma once

#include <adwaita.h>

#define MUX_TYPE_SHEET (mux_sheet_get_type())
G_DECLARE_FINAL_TYPE(MuxSheet, mux_sheet, MUX, SHEET, AdwWindow)

/* With a NULL `verb` it has only a close button. Present it once it is filled. */
MuxSheet *mux_sheet_new(GtkWidget *parent, const char *title, const char *verb, int width);
/* Zeroed memory that lasts as long as the sheet. Once for each sheet. */
void *mux_sheet_new_data(MuxSheet *sheet, size_t size);
void *mux_sheet_get_data(MuxSheet *sheet);
void mux_sheet_add(MuxSheet *sheet, GtkWidget *child);
/* In the header bar, where it never scrolls away. */
void mux_sheet_add_button(MuxSheet *sheet, GtkWidget *button);
/* `title` may be NULL. */
GtkListBox *mux_sheet_add_list(MuxSheet *sheet, const char *title);
GtkEditable *mux_sheet_add_entry(MuxSheet *sheet, GtkListBox *list, const char *label,
                                 const char *text);
void mux_sheet_set_verb(MuxSheet *sheet, const char *verb, gboolean destructive);
/* NULL takes the message away. */
void mux_sheet_complain(MuxSheet *sheet, const char *message);
/* Closes it or, if there is an error, shows that. */
void mux_sheet_finish(MuxSheet *sheet, const GError *error);
/* A row that takes its texts as they are, not as markup. `subtitle` may be NULL. */
AdwActionRow *mux_sheet_add_row(GtkListBox *list, const char *title, const char *subtitle);

/* The dialog that lists the devices and pins of the open board's file, to add, change or remove
 * them. Each edit is saved to the file at once. */
#pragma once

#include "model/board-editor.h"

#include <gtk/gtk.h>

/* Shows the dialog. A board file must be open. */
void mux_edit_board_show(GtkWidget *parent, MuxBoardEditor *editor);
/* Handles the editor's signal "question". It asks the user whether `draft` may be saved. */
void mux_edit_board_ask_before_saving(GtkWindow *parent, const MuxBoardDraft *draft,
                                      MuxBoardEditor *editor);

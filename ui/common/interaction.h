/* Delays an update while the user is busy with a click, a drag, an open menu or a typed value. A
 * widget calls this before it removes, hides or moves its parts because of another program's
 * change. */
#pragma once

#include <gtk/gtk.h>
#include <stdbool.h>

/* Returns false if the user is not using `area` or anything inside it; the caller can then update
 * it now. Otherwise it returns true, and calls `func(data)` when the user has finished. Repeated
 * requests give only one call. `data` must live as long as `area` is in its window. */
bool mux_interaction_defer_if_user_is_busy(GtkWidget *area, GCallback func, void *data);
/* Marks `widget` as in use while the user is in the middle of a task with several steps. */
void mux_interaction_set_task_in_progress(GtkWidget *widget, bool unfinished);
/* Closes the menus and popovers inside `area`. If an open popover is destroyed, GTK 4.8 ignores all
 * input from then on. */
void mux_interaction_close_popovers(GtkWidget *area);

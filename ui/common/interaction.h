/* Delays updates from another program while the user is busy with a click, a drag, an open menu or
 * a value that is being typed. A widget asks here before it removes, hides or moves its parts. */
#pragma once

#include <gtk/gtk.h>
#include <stdbool.h>

/* Returns false if the user is not using `area` or anything inside it. Otherwise it returns true,
 * and calls `func(data)` once when the user has finished, however often it was asked meanwhile.
 * `data` must live as long as `area` is in its window. */
bool mux_interaction_defer_if_user_is_busy(GtkWidget *area, GCallback func, void *data);
/* Says whether the user is partway through a task of several steps in `widget`. */
void mux_interaction_set_task_in_progress(GtkWidget *widget, bool unfinished);
/* Closes the menus and popovers inside `area`. If an open popover is destroyed, GTK 4.8 ignores all
 * input from then on. */
void mux_interaction_close_popovers(GtkWidget *area);

/* The keyboard shortcuts: one table both binds them and fills the window that lists them. */
#pragma once

#include <adwaita.h>

void mux_shortcuts_install(GtkWindow *window);
void mux_shortcuts_show(GtkWindow *parent);

/* The keyboard shortcuts. One table is used both to bind the keys and to fill the help window. */
#pragma once

#include <adwaita.h>

void mux_shortcuts_install(GtkWindow *window);
void mux_shortcuts_show(GtkWindow *parent);

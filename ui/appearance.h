/* The window's appearance: its renderer, its size, and its light or dark style. The size and the
 * style are saved for the next start. */
#pragma once

#include "model/preferences.h"

#include <adwaita.h>

/* Chooses GTK's renderer. It sets environment variables, so call it before GTK or any thread
 * starts. */
void mux_appearance_choose_renderer(void);

/* Restores the window's saved size and its light or dark style. It also adds the GTK action
 * "style", which changes the style. `preferences` must live as long as the window. */
void mux_appearance_restore(GtkApplicationWindow *window, MuxPreferences *preferences);

/* The dialog in which two recordings are chosen, and shown side by side. */
#pragma once

#include "model/comparer.h"

#include <adwaita.h>

/* It keeps a reference to `comparer`, and cancels its work when it is closed. */
void mux_compare_dialog_show(GtkWidget *parent, MuxComparer *comparer);

/* The dialog in which two recordings are chosen, and shown side by side. */
#pragma once

#include "model/comparer.h"

#include <adwaita.h>

/* The dialog keeps a reference to `comparer`, and cancels the comparison when it is closed. */
void mux_compare_dialog_show(GtkWidget *parent, MuxComparer *comparer);

/* Shows the result of a comparison: the rows side by side, the details of the selected pair, and
 * the differences in the final states. */
#pragma once

#include "model/comparer.h"

#include <adwaita.h>

#define MUX_TYPE_RESULT_VIEW (mux_result_view_get_type())
G_DECLARE_FINAL_TYPE(MuxResultView, mux_result_view, MUX, RESULT_VIEW, GtkBox)

/* Creates the view, which keeps a reference to `comparer`. The view is hidden while there is no
 * result. */
GtkWidget *mux_result_view_new(MuxComparer *comparer);

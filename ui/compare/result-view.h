/* The result of a comparison: the aligned rows, the selected pair in full, and the final states. */
#pragma once

#include "model/comparer.h"

#include <adwaita.h>

#define MUX_TYPE_RESULT_VIEW (mux_result_view_get_type())
G_DECLARE_FINAL_TYPE(MuxResultView, mux_result_view, MUX, RESULT_VIEW, GtkBox)

/* It keeps a reference to `comparer`, and is hidden while that has no result. */
GtkWidget *mux_result_view_new(MuxComparer *comparer);

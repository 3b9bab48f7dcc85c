/* A mark by itself: in the legend, and beside a setting or a register. */
#pragma once

#include "common/paint.h"

#define MUX_TYPE_MARK_ICON (mux_mark_icon_get_type())
G_DECLARE_FINAL_TYPE(MuxMarkIcon, mux_mark_icon, MUX, MARK_ICON, GtkWidget)

GtkWidget *mux_mark_icon_new(MuxMark mark, int size);
void mux_mark_icon_set(MuxMarkIcon *icon, MuxMark mark);

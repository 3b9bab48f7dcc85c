/* One line with the bytes of a chip's control registers. If they do not all fit, it scrolls to the
 * registers that the hint is about. */
#pragma once

#include "model/device-model.h"

#include <gtk/gtk.h>

#define MUX_TYPE_BYTE_STRIP (mux_byte_strip_get_type())
G_DECLARE_FINAL_TYPE(MuxByteStrip, mux_byte_strip, MUX, BYTE_STRIP, GtkWidget)

GtkWidget *mux_byte_strip_new(MuxDeviceModel *model);

/* A row that shows the bytes of a chip's control registers. If they do not all fit, it scrolls to
 * the registers of the field under the pointer. */
#pragma once

#include "model/device-model.h"

#include <gtk/gtk.h>

#define MUX_TYPE_BYTE_STRIP (mux_byte_strip_get_type())
G_DECLARE_FINAL_TYPE(MuxByteStrip, mux_byte_strip, MUX, BYTE_STRIP, GtkWidget)

GtkWidget *mux_byte_strip_new(MuxDeviceModel *model);

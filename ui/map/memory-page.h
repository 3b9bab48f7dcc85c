/* The page of a memory: its contents as hex and text, and the buttons that read and program it. */
#pragma once

#include "model/device-model.h"

#include <gtk/gtk.h>

GtkWidget *mux_memory_page_new(MuxDeviceModel *model, GMenuModel *device_menu);

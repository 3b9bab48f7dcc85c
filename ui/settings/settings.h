/* The panel with a chip's settings: its fields that are not routes, and its actions. The fields are
 * grouped in cards, in as many columns as fit. The panel is empty if the chip has no settings and
 * no actions. */
#pragma once

#include "model/device-model.h"

#include <gtk/gtk.h>

#define MUX_TYPE_SETTINGS_PANEL (mux_settings_panel_get_type())
G_DECLARE_FINAL_TYPE(MuxSettingsPanel, mux_settings_panel, MUX, SETTINGS_PANEL, GtkWidget)

GtkWidget *mux_settings_panel_new(MuxDeviceModel *model);

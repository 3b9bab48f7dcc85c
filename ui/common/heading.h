/* The heading of a device's page. It shows the device's name and path, how its state is known, and
 * a menu button. */
#pragma once

#include "model/device-model.h"

#include <gtk/gtk.h>

#define MUX_TYPE_HEADING (mux_heading_get_type())
G_DECLARE_FINAL_TYPE(MuxHeading, mux_heading, MUX, HEADING, GtkBox)

/* Creates the heading. `menu` may be NULL. Any child that the caller appends appears at the right
 * end. */
GtkWidget *mux_heading_new(MuxDeviceModel *model, GMenuModel *menu);

/* A container that shows one device at a time. It builds its content when it is first shown, and
 * builds it again when the device or its layout changes. So a widget inside it never sees its model
 * or its chip type change. */
#pragma once

#include "model/device-model.h"

#include <adwaita.h>

#define MUX_TYPE_DEVICE_VIEW (mux_device_view_get_type())
G_DECLARE_FINAL_TYPE(MuxDeviceView, mux_device_view, MUX, DEVICE_VIEW, AdwBin)

/* Builds the content for `model`. It may return NULL if there is nothing to show. */
typedef GtkWidget *(*MuxBuildFunc)(MuxDeviceModel *model, void *object);

/* Creates a view whose content comes from `build`. The view keeps a reference to `object`, which
 * may be NULL, and passes it to `build`. */
GtkWidget *mux_device_view_new(MuxBuildFunc build, void *object);
/* Shows the device `model`, and keeps a reference to it. NULL empties the view. */
void mux_device_view_set_model(MuxDeviceView *view, MuxDeviceModel *model);
/* Moves the focus to the widget in the content that has the name `name`, if there is one. */
void mux_device_view_focus(MuxDeviceView *view, const char *name);

/* Shows one device at a time. It builds its content when it is first shown, and again when the
 * device or its layout changes. So each widget inside has one model and one chip type for its whole
 * life. */
#pragma once

#include "model/device-model.h"

#include <adwaita.h>

#define MUX_TYPE_DEVICE_VIEW (mux_device_view_get_type())
G_DECLARE_FINAL_TYPE(MuxDeviceView, mux_device_view, MUX, DEVICE_VIEW, AdwBin)

/* Returns the content for `model`, or NULL for none. */
typedef GtkWidget *(*MuxBuildFunc)(MuxDeviceModel *model, void *object);

/* It references `object`, which may be NULL, and passes it to `build`. */
GtkWidget *mux_device_view_new(MuxBuildFunc build, void *object);
/* It references `model`. NULL empties it. */
void mux_device_view_set_model(MuxDeviceView *view, MuxDeviceModel *model);
/* Puts the focus in the part of the content that has this widget name, if there is one. */
void mux_device_view_focus(MuxDeviceView *view, const char *name);

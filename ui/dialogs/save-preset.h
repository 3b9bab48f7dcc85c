/* The dialog that saves what is shown as a preset, in the library or in any file. */
#pragma once

#include "model/shown-devices.h"

#include <adwaita.h>

/* With `has_staged` it says that staged edits are not saved. */
void mux_save_preset_show(GtkWidget *parent, MuxShownDevices *devices, MuxMessages *messages,
                          bool has_staged);

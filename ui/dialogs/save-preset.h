/* The dialog that saves the shown settings as a preset, either in the library or in any file. */
#pragma once

#include "model/shown-devices.h"

#include <adwaita.h>

/* Shows the dialog. If `has_staged` is set, the dialog warns that staged edits are not saved. */
void mux_save_preset_show(GtkWidget *parent, MuxShownDevices *devices, MuxMessages *messages,
                          bool has_staged);

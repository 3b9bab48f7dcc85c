/* The dialog that moves the devices of the previewed preset to other addresses. */
#pragma once

#include "model/preview.h"

#include <adwaita.h>

void mux_preset_addresses_dialog_show(GtkWidget *parent, MuxPreview *preview);

/* The matrix of one chip. */
#pragma once

#include "matrix/matrix.h"
#include "model/device-model.h"

/* Returns a MuxMatrix with all the chip's blocks, which updates itself from `model`. The matrix
 * becomes the parent of the widget `settings`. */
GtkWidget *mux_chip_matrix_new(MuxDeviceModel *model, GtkWidget *settings);

/* The matrix of one chip. */
#pragma once

#include "matrix/matrix.h"
#include "model/device-model.h"

/* Returns a MuxMatrix of all the chip's blocks, which follows `model`. It takes `settings`. */
GtkWidget *mux_chip_matrix_new(MuxDeviceModel *model, GtkWidget *settings);

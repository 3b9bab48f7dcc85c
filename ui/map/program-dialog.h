/* Asks where a file goes in a memory, and says what will change before anything is written. */
#pragma once

#include "model/device-model.h"

#include <gtk/gtk.h>

/* A file that cannot be read or is too large is reported through `model`, and no dialog opens. */
void mux_program_dialog_show(GtkWidget *parent, MuxDeviceModel *model, const char *path);

/* Reads the number of one of the memory's cells: decimal, or hex after 0x. */
bool mux_parse_memory_offset(const MuxChip *chip, const char *text, uint32_t *offset,
                             GError **error);

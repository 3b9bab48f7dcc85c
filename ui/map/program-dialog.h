/* The dialog for programming a memory. It asks for the offset, and shows what will change before
 * anything is written. */
#pragma once

#include "model/device-model.h"

#include <gtk/gtk.h>

/* Shows the dialog for the file at `path`. If the file cannot be read or is too large, it reports
 * that through `model` instead. */
void mux_program_dialog_show(GtkWidget *parent, MuxDeviceModel *model, const char *path);

/* Parses the number of one of the memory's cells. The number is decimal, or hexadecimal with 0x. */
bool mux_parse_memory_offset(const MuxChip *chip, const char *text, uint32_t *offset,
                             GError **error);

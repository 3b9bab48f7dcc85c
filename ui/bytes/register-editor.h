/* The widgets that show and change one register. Their owner lays them out, and must not move this
 * struct in memory while they live. */
#pragma once

#include "model/device-model.h"

#include <gtk/gtk.h>

typedef struct {
    MuxDeviceModel *model;
    size_t index;
    GtkWidget *number, *hex, *bits, *mark;
} MuxRegisterEditor;

/* Makes the widgets. */
void mux_register_editor_init(MuxRegisterEditor *editor, MuxDeviceModel *model);
/* Shows the register at `index`, with the bits of `outlined` marked. */
void mux_register_editor_show(MuxRegisterEditor *editor, size_t index, uint32_t outlined);
/* Asks for the shown register to take the value that the user typed, or says why it cannot. */
void mux_register_editor_request_hex(const MuxRegisterEditor *editor, const char *text);

/* The value in hex, with as many digits as the register needs. Free it. */
char *mux_register_format_value(const MuxRegister *reg, uint32_t value);

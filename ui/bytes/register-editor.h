/* The widgets that show and edit one register. The owner of this struct places the widgets. It must
 * not move the struct in memory while the widgets exist. */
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
/* Shows the register at `index`. The bits in the mask `outlined` get an outline. */
void mux_register_editor_show(MuxRegisterEditor *editor, size_t index, uint32_t outlined);
/* Requests a write of the hexadecimal value `text` to the shown register. If the text is not a
 * valid value, it tells the user why. */
void mux_register_editor_request_hex(const MuxRegisterEditor *editor, const char *text);

/* Returns the value in hexadecimal, with as many digits as the register's width needs. Free it. */
char *mux_register_format_value(const MuxRegister *reg, uint32_t value);

/* What Apply or Load would change on the whole bench: each field, from its old value to its new. */
#pragma once

#include "board/device.h"

#include <adwaita.h>

#define MUX_TYPE_CHANGE_LIST (mux_change_list_get_type())
G_DECLARE_FINAL_TYPE(MuxChangeList, mux_change_list, MUX, CHANGE_LIST, GtkBox)

MuxChangeList *mux_change_list_new(void);
/* `changes` are of MuxChange, and `bench` of MuxDevice. With no changes it hides itself. */
void mux_change_list_show(MuxChangeList *self, const char *title, const GPtrArray *changes,
                          const GPtrArray *bench);

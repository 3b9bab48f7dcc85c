/* The list of what the Apply or Load button would change on the whole bench. It shows each field
 * with its old and its new value. */
#pragma once

#include "board/device.h"

#include <adwaita.h>

#define MUX_TYPE_CHANGE_LIST (mux_change_list_get_type())
G_DECLARE_FINAL_TYPE(MuxChangeList, mux_change_list, MUX, CHANGE_LIST, GtkBox)

MuxChangeList *mux_change_list_new(void);
/* Shows `changes` (a list of MuxChange) under `title`. `bench` has the bench's devices (a list of
 * MuxDevice). If there are no changes, the list is hidden. */
void mux_change_list_show(MuxChangeList *self, const char *title, const GPtrArray *changes,
                          const GPtrArray *bench);

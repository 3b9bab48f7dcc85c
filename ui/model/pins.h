/* Helper functions for showing and setting the pins of a MuxBoardView. */
#pragma once

#include "bench/boards.h"

/* Returns all pin settings that are needed for `setting`, which is "NAME=VALUE". If it turns on a
 * pin of an exclusive group, the result first turns off the group's other pins. Free the result. */
GStrv mux_pins_list_settings_needed_to_set_pin(const MuxBoard *board, const char *setting);
/* Lists the pins that the adapter drives, such as "power (on) and reset (off)". These pins lose
 * their level when the adapter is closed. Returns NULL if there are none. Free the result. */
char *mux_pins_format_held_list(const MuxBoardView *view);
bool mux_pins_has_inputs(const MuxBoard *board);
/* Returns a description of the pin, such as "C6 · active low · resets sw". Free the result. */
char *mux_pins_describe(const MuxBoardPin *pin);

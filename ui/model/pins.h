/* What the window works out about the pins of a MuxBoardView. Pure. */
#pragma once

#include "bench/boards.h"

/* Returns the settings that make `setting` ("NAME=VALUE") possible in one call. If it turns a pin
 * on, each exclusive pin of its group is first set to `off`. Free the result. */
GStrv mux_pins_list_settings_needed_to_set_pin(const MuxBoard *board, const char *setting);
/* Returns "power (on) and reset (off)": the pins that keep their level only while the adapter is
 * held. Returns NULL if there are none. Free the result. */
char *mux_pins_format_held_list(const MuxBoardView *view);
bool mux_pins_has_inputs(const MuxBoard *board);
/* Returns "C6 · active low · resets sw". Free the result. */
char *mux_pins_describe(const MuxBoardPin *pin);

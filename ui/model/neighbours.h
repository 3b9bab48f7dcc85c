/* A chip's neighbours: the names of what the board connects to its inputs and outputs. */
#pragma once

#include "board/board.h"

typedef struct MuxNeighbours MuxNeighbours;

/* Returns the names of the connectors and chips that `board` wires to the inputs and outputs of
 * `device`. If the device is not on the board, the result is empty. Free it. */
MuxNeighbours *mux_neighbours_new_from_board_wiring(const MuxBoard *board, const MuxDevice *device);
/* Frees `neighbours`, which may be NULL. */
void mux_neighbours_free(MuxNeighbours *neighbours);
/* Whether both have the same neighbours. NULL counts as having none. */
bool mux_neighbours_equal(const MuxNeighbours *a, const MuxNeighbours *b);
/* Returns the name of what feeds an input of `chip`, such as "Blu-ray" or "front Out 1". Returns
 * NULL if nothing feeds it. */
const char *mux_neighbours_get_source(const MuxNeighbours *neighbours, const MuxChip *chip,
                                      const MuxInput *input);
/* Returns the names of what a route's output feeds, such as "monitor, main V1". Returns NULL if it
 * feeds nothing. */
const char *mux_neighbours_get_targets(const MuxNeighbours *neighbours, const MuxField *route);

/* Returns the user's name for the device, or else the name of its chip. The device owns the
 * text. */
const char *mux_device_get_title(const MuxDevice *device);
/* Returns the user's label for the input or route with this id. If there is none, it returns
 * `label`. */
const char *mux_device_get_label(const MuxDevice *device, const char *id, const char *label);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(MuxNeighbours, mux_neighbours_free)

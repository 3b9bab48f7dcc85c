/* What a board wires to one chip's inputs and outputs, in words. Pure. */
#pragma once

#include "board/board.h"

typedef struct MuxNeighbours MuxNeighbours;

/* Returns the neighbours of `device`; it has none if it is not on `board`. Free it. */
MuxNeighbours *mux_neighbours_new_from_board_wiring(const MuxBoard *board, const MuxDevice *device);
/* `neighbours` may be NULL. */
void mux_neighbours_free(MuxNeighbours *neighbours);
/* NULL counts as no neighbours. */
bool mux_neighbours_equal(const MuxNeighbours *a, const MuxNeighbours *b);
/* What feeds an input of `chip`: "Blu-ray" or "front Out 1". NULL if nothing does. */
const char *mux_neighbours_get_source(const MuxNeighbours *neighbours, const MuxChip *chip,
                                      const MuxInput *input);
/* Where a route's output goes: "monitor, main V1". NULL if it goes nowhere. */
const char *mux_neighbours_get_targets(const MuxNeighbours *neighbours, const MuxField *route);

/* The user's name for the device, or else its chip's. The device owns it. */
const char *mux_device_get_title(const MuxDevice *device);
/* The user's name for the input or route with this id, or else `label`. */
const char *mux_device_get_label(const MuxDevice *device, const char *id, const char *label);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(MuxNeighbours, mux_neighbours_free)

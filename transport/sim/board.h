/* The simulated board as it is played with: MuxBoard, on a store. */
#pragma once

#include "sim/store.h"

typedef struct {
    MuxBoard board;
    MuxSimStore *store;
} MuxSimBoard;

void mux_sim_board_init(MuxSimBoard *board, MuxSimStore *store);

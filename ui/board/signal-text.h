/* Texts that say which signals a board's outputs carry, and how a route would change them. */
#pragma once

#include "model/board-model.h"

/* Returns "recorder changes from Camera to Blu-ray, and TV loses Camera". Free it. */
char *mux_signal_text_describe_disturbed(MuxBoardModel *model, const MuxRoutePlan *plan);
/* Returns the labels of the board inputs whose signals reach the output. Returns NULL if there is
 * none. Free it. */
char *mux_signal_text_name_inputs(const MuxOutputSignals *signals);

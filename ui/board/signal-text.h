/* Words for what the outputs of a board carry, and for how a route would change that. */
#pragma once

#include "model/board-model.h"

/* Returns "recorder changes from Camera to Blu-ray, and TV loses Camera". Free it. */
char *mux_signal_text_describe_disturbed(MuxBoardModel *model, const MuxRoutePlan *plan);
/* Returns the labels of the board inputs that arrive, or NULL if none does. Free it. */
char *mux_signal_text_name_inputs(const MuxOutputSignals *signals);

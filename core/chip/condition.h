/* A value that a status field is expected to have, for steps that wait for that value. Pure. */
#pragma once

#include "chip/state.h"

/* Reads "FIELD=VALUE" for a status field whose position is known. */
bool mux_condition_parse(const MuxChip *chip, const char *text, MuxSetting *condition,
                         GError **error);
/* Whether the field was read with that value, and the present settings give it a meaning. */
bool mux_condition_holds(MuxSetting condition, const MuxState *state);

/* A condition: a value of a status field that a sequence's `until` step waits for. These functions
 * do no I/O. */
#pragma once

#include "chip/state.h"

/* Parses "FIELD=VALUE". The field must be a status field whose bit position is known. */
bool mux_condition_parse(const MuxChip *chip, const char *text, MuxSetting *condition,
                         GError **error);
/* Whether the field was read with the expected value, and is valid with the chip's present
 * settings. */
bool mux_condition_is_true(MuxSetting condition, const MuxState *state);

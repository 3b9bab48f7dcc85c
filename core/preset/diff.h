/* A chip's state held against a preset, field by field. Pure. */
#pragma once

#include "preset/preset.h"

typedef enum {
    MUX_MATCH_SAME,
    MUX_MATCH_DIFFERENT, /* a prohibited code too */
    MUX_MATCH_UNKNOWN,
} MuxMatch;

typedef struct {
    const MuxField *field;
    const MuxValue *wanted;
    const MuxValue *actual; /* NULL if it is unknown or prohibited */
    MuxSource source;       /* what the match rests on */
    MuxMatch match;
} MuxComparison;

/* A MuxComparison for each field that loading would set, in the chip's order. Unref the result. */
GArray *mux_preset_diff(const MuxPresetDevice *device, const MuxState *state, bool merge);

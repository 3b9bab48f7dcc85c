/* A chip's state held against a preset, field by field. Pure. */
#pragma once

#include "chip/route.h"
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
} MuxPresetComparison;

/* A MuxPresetComparison for each field that loading would set, in the chip's order; but for one
 * that is not named and is still at a power-on value that nobody knows. Unref the result. */
GArray *mux_preset_diff(const MuxPresetDevice *device, const MuxState *state, bool merge);
/* Whether every row of mux_preset_diff matches. With `strict`, each must also have been read. */
bool mux_preset_diff_passes(const GArray *rows, bool strict);

/* Whether the preset chose a route that `state` blocks; `route` then says how. A route that is left
 * at power-on, with what blocks it named too, is an output that is simply not in use. */
bool mux_preset_is_blocked(const MuxPresetDevice *device, const MuxField *field,
                           const MuxState *state, MuxRoute *route);

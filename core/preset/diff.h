/* Compares a chip's state with a preset, field by field. */
#pragma once

#include "chip/route.h"
#include "preset/preset.h"

typedef enum {
    MUX_MATCH_SAME,
    MUX_MATCH_DIFFERENT, /* the values differ, or the chip has a prohibited code */
    MUX_MATCH_UNKNOWN,
} MuxMatch;

typedef struct {
    const MuxField *field;
    const MuxValue *wanted;
    const MuxValue *actual; /* the chip's value; NULL if it is unknown or prohibited */
    MuxSource source;       /* how the chip's value is known */
    MuxMatch match;
} MuxPresetComparison;

/* Compares the preset's device with `state`. Returns one MuxPresetComparison for each field that
 * loading the preset would set, in the chip's order. A field is left out if the preset does not
 * name it and it still has an unknown power-on value. Unref the result. */
GArray *mux_preset_diff(const MuxPresetDevice *device, const MuxState *state, bool merge);
/* Whether the chip matches the preset in all `rows`, the result of mux_preset_diff. With `strict`,
 * each value must also have been read from the chip. */
bool mux_preset_diff_all_rows_match(const GArray *rows, bool strict);

/* Whether the preset selects an input for the route `field`, but a blocker such as a mute in
 * `state` stops that signal. If so, `route` receives the blockers. The result is false if the
 * preset leaves the route and its blockers at their power-on values, because the route is then
 * unused. */
bool mux_preset_route_is_blocked(const MuxPresetDevice *device, const MuxField *field,
                                 const MuxState *state, MuxRoute *route);

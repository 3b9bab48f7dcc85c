/* The timeline's two cursors, and what they measure. */
#pragma once

#include "log/log-pen.h"
#include "model/readings.h"

#define MUX_N_CURSORS 2
/* The height of the row that gives their times. */
#define MUX_CURSORS_PX 22

/* A zeroed struct has no cursor. */
typedef struct {
    bool is_placed[MUX_N_CURSORS];
    int64_t time_ns[MUX_N_CURSORS];
    int active; /* the cursor that was placed last; the keys move this one */
} MuxCursors;

int mux_cursors_count(const MuxCursors *cursors);
void mux_cursors_place(MuxCursors *cursors, int index, int64_t time_ns);
/* The placed cursor that is nearest to a time, or -1 if none is placed. */
int mux_cursors_find_nearest(const MuxCursors *cursors, int64_t time_ns);
/* Moves the active cursor by at least `least_ns`; a negative time moves it to the left. It then
 * continues to the nearest sample of any of `readings` (of MuxShownReading) in that direction, if
 * there is one. */
void mux_cursors_move_to_next_sample(MuxCursors *cursors, const GPtrArray *readings,
                                     int64_t least_ns);

/* "1: 0.250000 s     2: 1.500000 s     Δ 1.25 s". Free the result. */
char *mux_cursors_describe_times(const MuxCursors *cursors, MuxLog *log);
/* The last sample at or before each cursor: "1: 430 mA     2: 1.9 A     Δ +1.47 A". Free the
 * result. */
char *mux_cursors_describe_reading(const MuxCursors *cursors, const MuxShownReading *reading);

/* Draws their times in a row at `y`; or, while none is placed, how to place one. */
void mux_cursors_draw_times(const MuxCursors *cursors, const MuxPen *pen, int y);
/* Draws their lines, with their numbers in the ruler. */
void mux_cursors_draw_lines(const MuxCursors *cursors, const MuxPen *pen);

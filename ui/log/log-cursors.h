/* The timeline's two cursors, and what they measure. */
#pragma once

#include "log/log-pen.h"
#include "model/readings.h"

#define MUX_N_CURSORS 2
/* The height of the row that shows the cursors' times. */
#define MUX_CURSORS_PX 22

/* The two cursors. In a zeroed struct, neither is placed. */
typedef struct {
    bool is_placed[MUX_N_CURSORS];
    int64_t time_ns[MUX_N_CURSORS];
    /* the index of the cursor that was placed last; the arrow keys with Shift or Ctrl move that
     * cursor */
    int active;
} MuxCursors;

int mux_cursors_count(const MuxCursors *cursors);
void mux_cursors_place(MuxCursors *cursors, int index, int64_t time_ns);
/* Returns the index of the cursor nearest to `time_ns`, or -1 if no cursor is placed. */
int mux_cursors_find_nearest(const MuxCursors *cursors, int64_t time_ns);
/* Moves the active cursor to the next sample that is at least `least_ns` away. A negative time
 * means to the left. The samples of all `readings` (a list of MuxShownReading) count. If there is
 * no such sample, the cursor moves by exactly `least_ns`. */
void mux_cursors_move_to_next_sample(MuxCursors *cursors, const GPtrArray *readings,
                                     int64_t least_ns);

/* Returns the cursors' times and their difference, such as "1: 0.250000 s 2: 1.500000 s Δ 1.25 s".
 * Free the result. */
char *mux_cursors_describe_times(const MuxCursors *cursors, MuxLog *log);
/* Returns the reading's value at each cursor and their difference, such as "1: 430 mA 2: 1.9 A Δ
 * +1.47 A". It uses the last sample at or before each cursor. Free the result. */
char *mux_cursors_describe_reading(const MuxCursors *cursors, const MuxShownReading *reading);

/* Draws the cursors' times in a row at `y`. If no cursor is placed, it draws a hint on how to place
 * one. */
void mux_cursors_draw_times(const MuxCursors *cursors, const MuxPen *pen, int y);
/* Draws a vertical line for each cursor, with its number in the ruler. */
void mux_cursors_draw_lines(const MuxCursors *cursors, const MuxPen *pen);

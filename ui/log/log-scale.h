/* The vertical scale of a plot, with ticks at round numbers. */
#pragma once

#include <stddef.h>

typedef struct {
    double lowest, highest; /* the values at the bottom and at the top of the plot */
    int top, bottom;
    double step; /* between ticks */
    int n_ticks;
} MuxScale;

/* Returns a scale that includes all finite `numbers`, with a margin. If no number is finite, the
 * scale has no ticks. */
MuxScale mux_scale_fit_to_numbers(const double *numbers, size_t count, int top, int bottom);
/* Returns the value at a tick. Index 0 is the lowest tick. */
double mux_scale_get_tick(const MuxScale *scale, int index);
/* Converts a value to a y position. An infinite value gives a position far outside the plot. */
int mux_scale_to_y(const MuxScale *scale, double number);

/* The vertical scale of a plot, with ticks at round numbers. Pure. */
#pragma once

#include <stddef.h>

typedef struct {
    double lowest, highest; /* the numbers at `bottom` and at `top` */
    int top, bottom;
    double step; /* between ticks */
    int n_ticks;
} MuxScale;

/* Returns a scale that holds each of `numbers` that is finite, with a margin. If none is, the scale
 * has no ticks. */
MuxScale mux_scale_fit(const double *numbers, size_t count, int top, int bottom);
/* The number of a tick. Index 0 is the lowest. */
double mux_scale_get_tick(const MuxScale *scale, int index);
/* Returns the y of a number. An infinite number gives a y far outside the plot. */
int mux_scale_to_y(const MuxScale *scale, double number);

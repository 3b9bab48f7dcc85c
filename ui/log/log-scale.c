#include "log/log-scale.h"

#include <glib.h>
#include <math.h>

#define LEAST_TICK_PX 20
#define MAX_STEPS 6
/* MARGIN is the free space at each end of the scale, as a fraction of its range. LEAST_RANGE is the
 * smallest range of a scale, as a fraction of the plotted value, so that noise is not magnified. */
#define MARGIN 0.06
#define LEAST_RANGE 0.05
#define FAR_PX 10000

/* Returns the smallest round step that is at least `least`. A round step is 1, 2 or 5 times a power
 * of ten. */
static double round_up_tick_step(double least)
{
    const double unit = pow(10, floor(log10(least)));
    const double units = least / unit;
    return unit * (units <= 1 ? 1 : units <= 2 ? 2 : units <= 5 ? 5 : 10);
}

MuxScale mux_scale_fit_to_numbers(const double *numbers, size_t count, int top, int bottom)
{
    double lowest = INFINITY, highest = -INFINITY;
    for (size_t i = 0; i < count; i++) {
        if (!isfinite(numbers[i]))
            continue;
        lowest = MIN(lowest, numbers[i]);
        highest = MAX(highest, numbers[i]);
    }
    if (lowest > highest)
        return (MuxScale){ .lowest = 0, .highest = 1, .top = top, .bottom = bottom };

    /* Give the scale a minimum range. Otherwise noise in the last bit would fill the whole plot. */
    const double middle = (lowest + highest) / 2;
    const double needed = MAX(highest - lowest, fabs(middle) * LEAST_RANGE);
    const double range = (needed > 0 ? needed : 1) * (1 + 2 * MARGIN);
    const int n_steps = CLAMP((bottom - top) / LEAST_TICK_PX, 3, MAX_STEPS);
    MuxScale scale = { .lowest = middle - range / 2,
                       .highest = middle + range / 2,
                       .top = top,
                       .bottom = bottom,
                       .step = round_up_tick_step(range / n_steps) };
    scale.n_ticks = (int)(floor(scale.highest / scale.step) - ceil(scale.lowest / scale.step)) + 1;
    return scale;
}

double mux_scale_get_tick(const MuxScale *scale, int index)
{
    return (ceil(scale->lowest / scale->step) + index) * scale->step;
}

int mux_scale_to_y(const MuxScale *scale, double number)
{
    const double share = (number - scale->lowest) / (scale->highest - scale->lowest);
    const double y = scale->bottom - share * (scale->bottom - scale->top);
    return (int)lround(CLAMP(y, -FAR_PX, FAR_PX));
}

#include "formats/signals/thresholds.h"

#include <math.h>

/* The histogram's bins grow with the voltage: each is 1% wide, but at least 1 mV. So the same
 * histogram works for volts and for raw ADC codes. */
#define STEP 0.01
#define SMALL_VOLTS 0.1
#define ZERO_BIN 2048
#define N_BINS (2 * ZERO_BIN)
/* this many of the lowest and of the highest samples are ignored when the range is found */
#define OUTLIERS 2
/* in volts; a line that changes by less than this is constant, with some noise */
#define SMALLEST_SWING 0.15
/* the threshold in volts for a line that never changes; it lies between low and high on any bus of
 * 1.2 V or more */
#define STILL_THRESHOLD 0.9

struct MuxVoltHistogram {
    uint64_t bins[N_BINS], total;
};

MuxVoltHistogram *mux_volt_histogram_new(void)
{
    return g_new0(MuxVoltHistogram, 1);
}

static double get_volts(size_t bin)
{
    return SMALL_VOLTS * sinh(((double)bin - ZERO_BIN) * STEP);
}

void mux_volt_histogram_add(MuxVoltHistogram *counts, double volts)
{
    /* Instruments write 9.9e37 for a sample that is out of range. */
    const double bin = ZERO_BIN + 0.5 + asinh(volts / SMALL_VOLTS) / STEP;
    if (bin >= 0 && bin < N_BINS) {
        counts->bins[(size_t)bin]++;
        counts->total++;
    }
}

/* Returns the voltage that exactly `rank` samples are below. */
static double find_voltage_at_rank(const MuxVoltHistogram *counts, uint64_t rank)
{
    size_t bin = 0;
    for (uint64_t below = 0; bin + 1 < N_BINS && (below += counts->bins[bin]) <= rank;)
        bin++;
    return get_volts(bin);
}

MuxThresholds mux_volt_histogram_find_thresholds(const MuxVoltHistogram *counts)
{
    const MuxThresholds still = { .low = STILL_THRESHOLD, .high = STILL_THRESHOLD };
    if (counts->total <= 2 * OUTLIERS)
        return still;
    double low = find_voltage_at_rank(counts, OUTLIERS);
    double high = find_voltage_at_rank(counts, counts->total - 1 - OUTLIERS);
    /* Take the low level as the median of the samples below the middle, and the high level as the
     * median of those above. Overshoot and edges then have no effect. */
    uint64_t below = 0;
    for (size_t bin = 0; bin < N_BINS; bin++) {
        if (get_volts(bin) >= (low + high) / 2)
            break;
        below += counts->bins[bin];
    }
    low = find_voltage_at_rank(counts, below / 2);
    high = find_voltage_at_rank(counts, below + (counts->total - below) / 2);
    const double third = (high - low) / 3;
    return high - low < SMALLEST_SWING
               ? still
               : (MuxThresholds){ .low = low + third, .high = high - third };
}

MuxLevel mux_thresholds_apply(const MuxThresholds *thresholds, double volts, MuxLevel before)
{
    return volts >= thresholds->high  ? MUX_LEVEL_HIGH
           : volts <= thresholds->low ? MUX_LEVEL_LOW
                                      : before;
}

char *mux_thresholds_describe(const MuxThresholds *thresholds)
{
    char low[G_ASCII_DTOSTR_BUF_SIZE], high[G_ASCII_DTOSTR_BUF_SIZE];
    return g_strdup_printf("low below %s and high above %s",
                           g_ascii_formatd(low, sizeof low, "%.3g", thresholds->low),
                           g_ascii_formatd(high, sizeof high, "%.3g", thresholds->high));
}

/* Turns an oscilloscope's volts into logic levels, with thresholds that are found from the data. */
#pragma once

#include "formats/input/options.h"

/* The two thresholds of a channel. A voltage between them does not change the level, so a slow and
 * noisy edge still counts as one edge. */
typedef struct {
    double low, high;
} MuxThresholds;

/* A histogram of the voltages in one channel. */
typedef struct MuxVoltHistogram MuxVoltHistogram;

/* Returns an empty histogram. Free the result with g_free. */
MuxVoltHistogram *mux_volt_histogram_new(void);
void mux_volt_histogram_add(MuxVoltHistogram *counts, double volts);
/* Puts the thresholds at one third and two thirds of the way from the usual low to the usual
 * high. */
MuxThresholds mux_volt_histogram_find_thresholds(const MuxVoltHistogram *counts);

MuxLevel mux_thresholds_apply(const MuxThresholds *thresholds, double volts, MuxLevel before);
/* Returns a text such as "low below 1.1 and high above 2.2". Free the result. */
char *mux_thresholds_describe(const MuxThresholds *thresholds);

/* The times that were measured in a sampled capture, and how they compare with the limits. */
#pragma once

#include "base/error.h"

/* The verdicts on a measured time, ordered from the best to the worst. */
typedef enum {
    MUX_TIMING_NOT_SEEN, /* this time could not be measured in the capture, or it has no limit */
    MUX_TIMING_OK,
    /* the time is within one sample period of the limit, so it cannot be judged */
    MUX_TIMING_TOO_CLOSE,
    MUX_TIMING_VIOLATED,
} MuxTimingVerdict;

typedef enum {
    MUX_TIME_PERIOD, /* the period of SCL */
    MUX_TIME_LOW,
    MUX_TIME_HIGH,
    MUX_TIME_START_HOLD,
    MUX_TIME_START_SETUP,
    MUX_TIME_DATA_SETUP,
    MUX_TIME_DATA_HOLD,
    MUX_TIME_STOP_SETUP,
    MUX_TIME_BUS_FREE,
    MUX_N_TIMES,
} MuxTimeKind;

typedef struct {
    const char *id, *label; /* the id and the name, such as "t_low" and "SCL low (tLOW)" */
    bool seen;
    /* the shortest measured time; that is the worst case, because every limit is a minimum */
    double shortest_ns;
    int64_t at_ns; /* when the shortest such time begins in the capture */
} MuxMeasuredTime;

/* The timing limits of one I²C speed mode, or of one chip that the user named. */
typedef struct {
    char *name; /* "Fast mode", or the chip's name */
    double limits_ns[MUX_N_TIMES];
    MuxTimingVerdict verdicts[MUX_N_TIMES];
} MuxTimingLimits;

/* One finding of a timing report: a stretched clock, a stuck line, or a time that is too short. */
typedef struct {
    const char *id; /* "stretch", "stuck" or "violation" */
    char *text;     /* a sentence */
    int64_t at_ns;
} MuxTimingFinding;

typedef struct {
    double clock_hz;  /* the typical SCL rate within a byte; 0 if there was no clock */
    double sample_ns; /* the sample period, which limits the precision of all times */
    MuxMeasuredTime times[MUX_N_TIMES];
    /* a list of MuxTimingLimits: first those of the speed mode for this SCL rate, and then those of
     * each chip */
    GArray *limits;
    GArray *findings; /* a list of MuxTimingFinding; only the first few are kept */
} MuxTiming;

/* Returns a report with these measurements, and fills in their names. Free the result. */
MuxTiming *mux_timing_new(const MuxMeasuredTime times[MUX_N_TIMES]);
void mux_timing_free(MuxTiming *timing);
void mux_timing_add_finding(MuxTiming *timing, const char *id, int64_t at_ns, const char *format,
                            ...) G_GNUC_PRINTF(4, 5);
/* Whether a time is too short or a line is stuck. A stretched clock is no fault. */
bool mux_timing_has_fault(const MuxTiming *timing);

/* Formats a duration with three digits, such as "250 ns" or "4.7 µs". Free the result. */
char *mux_timing_format_span(double span_ns);
/* Returns "9.6 µs; needs at least 10 µs". Free the result. */
char *mux_timing_format_measured_and_required(double span_ns, double limit_ns);

#include "formats/input/timing-report.h"

#include <math.h>

static void free_limits_members(void *limits)
{
    g_free(((MuxTimingLimits *)limits)->name);
}

static void free_finding_members(void *finding)
{
    g_free(((MuxTimingFinding *)finding)->text);
}

MuxTiming *mux_timing_new(const MuxMeasuredTime times[MUX_N_TIMES])
{
    static const char *const names[MUX_N_TIMES][2] = {
        { "period", "Clock period" },
        { "t_low", "SCL low (tLOW)" },
        { "t_high", "SCL high (tHIGH)" },
        { "t_hd_sta", "START hold (tHD;STA)" },
        { "t_su_sta", "START setup (tSU;STA)" },
        { "t_su_dat", "Data setup (tSU;DAT)" },
        { "t_hd_dat", "Data hold (tHD;DAT)" },
        { "t_su_sto", "STOP setup (tSU;STO)" },
        { "t_buf", "Bus free (tBUF)" },
    };
    MuxTiming *timing = g_new0(MuxTiming, 1);
    for (size_t kind = 0; kind < MUX_N_TIMES; kind++) {
        timing->times[kind] = times[kind];
        timing->times[kind].id = names[kind][0];
        timing->times[kind].label = names[kind][1];
    }
    timing->limits = g_array_new(FALSE, FALSE, sizeof(MuxTimingLimits));
    timing->findings = g_array_new(FALSE, FALSE, sizeof(MuxTimingFinding));
    g_array_set_clear_func(timing->limits, free_limits_members);
    g_array_set_clear_func(timing->findings, free_finding_members);
    return timing;
}

void mux_timing_free(MuxTiming *timing)
{
    if (!timing)
        return;
    g_array_unref(timing->limits);
    g_array_unref(timing->findings);
    g_free(timing);
}

void mux_timing_add_finding(MuxTiming *timing, const char *id, int64_t at_ns, const char *format,
                            ...)
{
    va_list args;
    va_start(args, format);
    const MuxTimingFinding finding = { .id = id,
                                       .text = g_strdup_vprintf(format, args),
                                       .at_ns = at_ns };
    va_end(args);
    g_array_append_val(timing->findings, finding);
}

bool mux_timing_has_fault(const MuxTiming *timing)
{
    for (size_t i = 0; i < timing->findings->len; i++) {
        if (!g_str_equal(g_array_index(timing->findings, MuxTimingFinding, i).id, "stretch"))
            return true;
    }
    return false;
}

char *mux_timing_format_span(double span_ns)
{
    static const char *const units[] = { "ns", "µs", "ms", "s" };
    size_t unit = 0;
    for (; fabs(span_ns) >= 999.5 && unit + 1 < G_N_ELEMENTS(units); unit++)
        span_ns /= 1000;
    char number[G_ASCII_DTOSTR_BUF_SIZE];
    return g_strdup_printf("%s %s", g_ascii_formatd(number, sizeof number, "%.3g", span_ns),
                           units[unit]);
}

char *mux_timing_format_measured_and_required(double span_ns, double limit_ns)
{
    g_autofree char *span = mux_timing_format_span(span_ns);
    g_autofree char *limit = mux_timing_format_span(limit_ns);
    /* If both times round to the same three digits, they are printed with more digits. */
    if (g_str_equal(span, limit))
        return g_strdup_printf("%.0f ns; needs at least %.0f ns", floor(span_ns), ceil(limit_ns));
    return g_strdup_printf("%s; needs at least %s", span, limit);
}

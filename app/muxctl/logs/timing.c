#include "timing.h"

#include "../json.h"
#include "base/words.h"
#include "log/format.h"

#include <math.h>
#include <stdio.h>

enum { LABEL_WIDTH = 23, SPAN_WIDTH = 10, TIME_WIDTH = 12, LIMIT_WIDTH = 21 };

static const struct {
    const char *id, *words;
} verdicts[] = {
    [MUX_TIMING_NOT_SEEN] = { .id = "not-seen", .words = "" },
    [MUX_TIMING_OK] = { .id = "ok", .words = "ok" },
    [MUX_TIMING_TOO_CLOSE] = { .id = "too-close", .words = "cannot tell" },
    [MUX_TIMING_VIOLATED] = { .id = "violated", .words = "TOO SHORT" },
};

static void add_number_or_null(GString *json, const char *key, double number, bool is_known)
{
    if (is_known)
        mux_json_add_real(json, key, round(number * 1000) / 1000);
    else
        mux_json_add_null(json, key);
}

static void add_time(GString *json, const MuxTiming *timing, MuxTimeKind kind)
{
    const MuxMeasuredTime *time = &timing->times[kind];
    mux_json_open(json, NULL, '{');
    mux_json_add_text(json, "id", time->id);
    add_number_or_null(json, "shortest_ns", time->shortest_ns, time->seen);
    if (time->seen)
        mux_json_add_int(json, "at_ns", time->at_ns);
    else
        mux_json_add_null(json, "at_ns");
    mux_json_open(json, "limits", '[');
    for (size_t i = 0; i < timing->limits->len; i++) {
        const MuxTimingLimits *limits = &g_array_index(timing->limits, MuxTimingLimits, i);
        mux_json_open(json, NULL, '{');
        mux_json_add_text(json, "name", limits->name);
        add_number_or_null(json, "least_ns", limits->limits_ns[kind], true);
        mux_json_add_text(json, "verdict", verdicts[limits->verdicts[kind]].id);
        mux_json_close(json, '}');
    }
    mux_json_close(json, ']');
    mux_json_close(json, '}');
}

static void print_json(const MuxFileInfo *info)
{
    const MuxTiming *timing = info->timing;
    g_autoptr(GString) json = g_string_new(NULL);
    mux_json_open(json, NULL, '{');
    add_number_or_null(json, "clock_hz", timing->clock_hz, timing->clock_hz > 0);
    add_number_or_null(json, "sample_ns", timing->sample_ns, true);
    mux_json_add_int(json, "spikes", (int64_t)info->spikes);
    mux_json_open(json, "times", '[');
    for (MuxTimeKind kind = 0; kind < MUX_N_TIMES; kind++)
        add_time(json, timing, kind);
    mux_json_close(json, ']');
    mux_json_open(json, "findings", '[');
    for (size_t i = 0; i < timing->findings->len; i++) {
        const MuxTimingFinding *finding = &g_array_index(timing->findings, MuxTimingFinding, i);
        mux_json_open(json, NULL, '{');
        mux_json_add_text(json, "kind", finding->id);
        mux_json_add_int(json, "at_ns", finding->at_ns);
        mux_json_add_text(json, "text", finding->text);
        mux_json_close(json, '}');
    }
    mux_json_close(json, ']');
    mux_json_close_and_print(json);
}

static void add_cell(GString *line, const char *text, long width)
{
    const int padding = (int)MAX(width - g_utf8_strlen(text, -1), 1);
    g_string_append_printf(line, "%s%*s", text, padding, "");
}

static void print_row(const MuxTiming *timing, MuxTimeKind kind)
{
    const MuxMeasuredTime *time = &timing->times[kind];
    g_autofree char *span = mux_timing_format_span(time->shortest_ns);
    g_autoptr(GString) line = g_string_new(NULL);
    g_autoptr(GString) at = g_string_new(NULL);
    mux_format_time(time->at_ns, at);
    add_cell(line, time->label, LABEL_WIDTH);
    add_cell(line, time->seen ? span : "not seen", SPAN_WIDTH);
    add_cell(line, time->seen ? at->str : "", TIME_WIDTH);
    if (time->seen) {
        for (size_t i = 0; i < timing->limits->len; i++) {
            const MuxTimingLimits *limits = &g_array_index(timing->limits, MuxTimingLimits, i);
            g_autofree char *limit = mux_timing_format_span(limits->limits_ns[kind]);
            add_cell(line, limit, SPAN_WIDTH - 2);
            add_cell(line, verdicts[limits->verdicts[kind]].words, LIMIT_WIDTH - SPAN_WIDTH + 2);
        }
    }
    puts(g_strchomp(line->str));
}

static void print_text(const MuxTiming *timing)
{
    g_autofree char *rate = mux_format_speed((uint32_t)MIN(timing->clock_hz + 0.5, UINT32_MAX));
    g_autofree char *sample = mux_timing_format_span(timing->sample_ns);
    printf("Clock: %s. Each time is accurate to one sample period, %s.\n\n",
           timing->clock_hz > 0 ? rate : "none was seen", sample);

    g_autoptr(GString) line = g_string_new(NULL);
    add_cell(line, "", LABEL_WIDTH);
    add_cell(line, "shortest", SPAN_WIDTH);
    add_cell(line, "at", TIME_WIDTH);
    for (size_t i = 0; i < timing->limits->len; i++)
        add_cell(line, g_array_index(timing->limits, MuxTimingLimits, i).name, LIMIT_WIDTH);
    puts(g_strchomp(line->str));
    add_cell(g_string_truncate(line, 0), "", LABEL_WIDTH + SPAN_WIDTH + TIME_WIDTH);
    for (size_t i = 0; i < timing->limits->len; i++)
        add_cell(line, "needs at least", LIMIT_WIDTH);
    puts(g_strchomp(line->str));
    for (MuxTimeKind kind = 0; kind < MUX_N_TIMES; kind++)
        print_row(timing, kind);

    for (size_t i = 0; i < timing->findings->len; i++) {
        const MuxTimingFinding *finding = &g_array_index(timing->findings, MuxTimingFinding, i);
        mux_format_time(finding->at_ns, g_string_truncate(line, 0));
        printf("%s%s  %s\n", i ? "" : "\n", line->str, finding->text);
    }
}

void mux_print_timing(const MuxFileInfo *info, bool json)
{
    if (json)
        print_json(info);
    else
        print_text(info->timing);
}

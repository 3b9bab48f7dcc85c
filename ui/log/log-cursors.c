#include "log/log-cursors.h"

#include "formats/input/timing-report.h"
#include "log/format.h"
#include "log/readings.h"

#include <math.h>

#define SEPARATOR "     "
#define FLAG_PX 17

int mux_cursors_count(const MuxCursors *cursors)
{
    return cursors->is_placed[0] + cursors->is_placed[1];
}

void mux_cursors_place(MuxCursors *cursors, int index, int64_t time_ns)
{
    g_return_if_fail(cursors && index >= 0 && index < MUX_N_CURSORS);
    cursors->is_placed[index] = true;
    cursors->time_ns[index] = time_ns;
    cursors->active = index;
}

int mux_cursors_find_nearest(const MuxCursors *cursors, int64_t time_ns)
{
    if (mux_cursors_count(cursors) < MUX_N_CURSORS)
        return mux_cursors_count(cursors) ? cursors->active : -1;
    return ABS(cursors->time_ns[0] - time_ns) < ABS(cursors->time_ns[1] - time_ns) ? 0 : 1;
}

/* Sets `sample` to the last sample at or before `time_ns`. Returns false if there is none. */
static bool find_sample_before(const MuxSeries *series, int64_t time_ns, MuxSeriesPoint *sample)
{
    const size_t next = mux_series_find(series, time_ns + 1);
    if (next)
        *sample = mux_series_get(series, next - 1);
    return next > 0;
}

/* Sets `sample` to the first sample at or after `time_ns`. Returns false if there is none. */
static bool find_sample_after(const MuxSeries *series, int64_t time_ns, MuxSeriesPoint *sample)
{
    const size_t index = mux_series_find(series, time_ns);
    if (index < mux_series_count(series))
        *sample = mux_series_get(series, index);
    return index < mux_series_count(series);
}

void mux_cursors_move_to_next_sample(MuxCursors *cursors, const GPtrArray *readings,
                                     int64_t least_ns)
{
    g_return_if_fail(cursors && readings);
    const int64_t from_ns = cursors->time_ns[cursors->active] + least_ns;
    int64_t best_ns = from_ns, nearest_ns = INT64_MAX;
    for (guint i = 0; i < readings->len; i++) {
        const MuxShownReading *reading = readings->pdata[i];
        MuxSeriesPoint sample = { 0 };
        const bool is_found = least_ns < 0 ? find_sample_before(reading->series, from_ns, &sample)
                                           : find_sample_after(reading->series, from_ns, &sample);
        if (is_found && ABS(sample.time_ns - from_ns) < nearest_ns) {
            nearest_ns = ABS(sample.time_ns - from_ns);
            best_ns = sample.time_ns;
        }
    }
    cursors->time_ns[cursors->active] = best_ns;
}

static GString *append_number(GString *text, int index)
{
    g_string_append_printf(text, "%s%d: ", text->len ? SEPARATOR : "", index + 1);
    return text;
}

char *mux_cursors_describe_times(const MuxCursors *cursors, MuxLog *log)
{
    g_return_val_if_fail(cursors && MUX_IS_LOG(log), NULL);
    if (!mux_log_has_times(log))
        return g_strdup("The file holds no times.");
    GString *text = g_string_new(NULL);
    for (int i = 0; i < MUX_N_CURSORS; i++) {
        if (!cursors->is_placed[i])
            continue;
        const int64_t time_ns = cursors->time_ns[i];
        g_string_append(append_number(text, i), time_ns < 0 ? "-" : "");
        mux_format_time(ABS(time_ns), text);
        g_string_append(text, mux_time_is_wall_clock(time_ns) ? "" : " s");
    }
    if (mux_cursors_count(cursors) == MUX_N_CURSORS) {
        const int64_t apart_ns = cursors->time_ns[1] - cursors->time_ns[0];
        g_autofree char *span = mux_timing_format_span((double)ABS(apart_ns));
        g_string_append_printf(text, SEPARATOR "Δ %s%s", apart_ns < 0 ? "-" : "", span);
    }
    return g_string_free(text, FALSE);
}

char *mux_cursors_describe_reading(const MuxCursors *cursors, const MuxShownReading *reading)
{
    g_return_val_if_fail(cursors && reading, NULL);
    GString *text = g_string_new(NULL);
    double numbers[MUX_N_CURSORS] = { NAN, NAN };
    for (int i = 0; i < MUX_N_CURSORS; i++) {
        if (!cursors->is_placed[i])
            continue;
        MuxSeriesPoint sample;
        if (find_sample_before(reading->series, cursors->time_ns[i], &sample))
            numbers[i] = sample.number;
        g_autofree char *value = mux_readings_format(reading->field, numbers[i]);
        g_string_append(append_number(text, i), value);
    }
    const double difference = numbers[1] - numbers[0];
    if (!isnan(difference) && mux_field_is_measured(reading->field)) {
        g_autofree char *amount = mux_readings_format(reading->field, difference);
        g_string_append_printf(text, SEPARATOR "Δ %s%s", difference > 0 ? "+" : "", amount);
    }
    return g_string_free(text, FALSE);
}

void mux_cursors_draw_times(const MuxCursors *cursors, const MuxPen *pen, int y)
{
    g_return_if_fail(cursors && pen);
    const bool has_cursor = mux_cursors_count(cursors) > 0;
    g_autofree char *text = has_cursor ? mux_cursors_describe_times(cursors, pen->plot->log)
                                       : g_strdup("Click a plot or the ruler to place a cursor.");
    mux_pen_fill(pen, pen->paper, 1, 0, pen->width, y, MUX_CURSORS_PX);
    mux_pen_fill(pen, pen->faint, 1, -MUX_PLOT_NAMES_PX, pen->width, y, 1);
    mux_pen_draw_text(pen, "Cursors", 10 - MUX_PLOT_NAMES_PX, -6, y, MUX_CURSORS_PX, &pen->dim);
    mux_pen_draw_text(pen, text, 6, pen->width, y, MUX_CURSORS_PX,
                      has_cursor ? &pen->ink : &pen->dim);
}

void mux_cursors_draw_lines(const MuxCursors *cursors, const MuxPen *pen)
{
    g_return_if_fail(cursors && pen);
    static const char *const names[MUX_N_CURSORS] = { "1", "2" };
    const int flag_y = MUX_PLOT_RULER_PX - FLAG_PX - 4;
    mux_pen_clip(pen);
    for (int i = 0; i < MUX_N_CURSORS; i++) {
        const int x = mux_pen_to_pixel(pen, cursors->time_ns[i]);
        if (!cursors->is_placed[i] || x < 0 || x >= pen->width)
            continue;
        const int from = CLAMP(x - FLAG_PX / 2, 0, pen->width - FLAG_PX);
        mux_pen_fill(pen, pen->ink, 0.8F, x, x + 1, flag_y + FLAG_PX, pen->height);
        mux_pen_fill(pen, pen->paper, 1, from - 2, from + FLAG_PX + 2, flag_y, FLAG_PX);
        mux_pen_fill(pen, pen->ink, i == cursors->active ? 1 : 0.65F, from, from + FLAG_PX, flag_y,
                     FLAG_PX);
        mux_pen_draw_centered_text(pen, names[i], from, from + FLAG_PX, flag_y, FLAG_PX,
                                   &pen->paper);
    }
    gtk_snapshot_pop(pen->snapshot);
}

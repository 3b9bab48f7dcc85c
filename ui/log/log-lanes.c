#include "log/log-lanes.h"

#include "common/paint.h"
#include "log/format.h"
#include "log/log-edges.h"
#include "log/log-text.h"

#include <math.h>

#define LEAST_TICK_PX 130
/* A row that is narrower than this is drawn only as a bar. */
#define LEAST_DETAILED_PX 22
/* Two minimum widths of one bit on the screen, in pixels: for drawing its edges, and for drawing
 * its digit. */
#define EDGES_FROM_PX 0.5
#define DIGITS_FROM_PX 12

#define BUSY (1 << MUX_LEVEL_LOW | 1 << MUX_LEVEL_HIGH)

typedef struct {
    const MuxPlot *plot;
    const MuxPen *pen;
    int lane_px, signals_y;
    /* for each pixel, a mask of the levels (MuxLevel) that the signal has within it */
    uint8_t *levels[MUX_N_SIGNALS];
} Painter;

static void record_line_levels_for_pixel_range(const Painter *painter, int from, int to, int scl,
                                               int sda)
{
    for (int x = MAX(0, from); x <= MIN(to, painter->pen->width - 1); x++) {
        painter->levels[MUX_SCL][x] |= (uint8_t)scl;
        painter->levels[MUX_SDA][x] |= (uint8_t)sda;
    }
}

static void record_levels_from_measured_edges(const Painter *painter)
{
    const MuxPen *pen = painter->pen;
    const MuxPlot *plot = painter->plot;
    const int end = MIN(pen->width, mux_pen_to_pixel(pen, plot->edges_end_ns) + 1);
    guint from = mux_edges_find_first_after(plot->edges, plot->left_ns);
    for (int x = 0; x < end; x++) {
        const guint to = mux_edges_find_first_after(plot->edges, mux_plot_to_time(plot, x + 1));
        /* Only the first few edges in the pixel are examined. That is enough to see whether both
         * lines move. */
        for (guint i = from ? from - 1 : 0; i < MIN(to, from + 64); i++) {
            const MuxMeasuredEdge *edge = &g_array_index(plot->edges, MuxMeasuredEdge, i);
            record_line_levels_for_pixel_range(painter, x, x, 1 << edge->scl, 1 << edge->sda);
        }
        from = to;
    }
}

static int tick_to_pixel(const Painter *painter, const GArray *tick_times, uint32_t tick)
{
    return mux_pen_to_pixel(painter->pen, mux_tick_map_get_time(tick_times, tick));
}

/* Draws each bit's value below its clock pulse, if the pulse is wide enough. */
static void draw_bit_values_under_clock(const Painter *painter, const GArray *tick_times,
                                        const MuxSymbol *symbol)
{
    const MuxPen *pen = painter->pen;
    for (uint32_t bit = 0; bit < 8; bit++) {
        const uint32_t tick = symbol->start + bit * MUX_WAVE_TICKS_PER_BIT;
        const int rise = tick_to_pixel(painter, tick_times, tick + 1);
        const int fall = tick_to_pixel(painter, tick_times, tick + 3);
        if (fall - rise >= DIGITS_FROM_PX / 3)
            mux_pen_draw_centered_text(pen, symbol->value << bit & 0x80 ? "1" : "0", rise - 4,
                                       fall + 4, painter->signals_y + MUX_PLOT_SIGNAL_PX,
                                       MUX_PLOT_SIGNAL_PX, &pen->dim);
    }
}

static bool is_byte(const MuxSymbol *symbol)
{
    return symbol->kind == MUX_SYMBOL_ADDRESS || symbol->kind == MUX_SYMBOL_DATA;
}

/* Whether the symbol at `index` should be drawn as a failure: it is a chip's NACK, or the byte that
 * got one. The normal NACK with which the controller ends a read does not count. */
static bool is_nacked(const GArray *symbols, guint index, bool reading)
{
    const MuxSymbol *symbol = &g_array_index(symbols, MuxSymbol, index);
    const MuxSymbol *ack = is_byte(symbol) && index + 1 < symbols->len ? symbol + 1 : symbol;
    if (ack->kind != MUX_SYMBOL_ACK || ack->value != MUX_ACK_NO)
        return false;
    return !reading || ack[-1].kind == MUX_SYMBOL_ADDRESS;
}

/* A symbol's text, and a shorter one for a narrow box. `brief` is empty if there is none. */
typedef struct {
    char full[16], brief[4];
} SymbolText;

static SymbolText get_symbol_text(const MuxSymbol *symbol)
{
    static const char *const names[] = { [MUX_SYMBOL_START] = "S",
                                         [MUX_SYMBOL_RESTART] = "Sr",
                                         [MUX_SYMBOL_CUT] = "cut off",
                                         [MUX_SYMBOL_STOP] = "P" };
    static const SymbolText acks[] = { [MUX_ACK_UNKNOWN] = { .full = "not known", .brief = "?" },
                                       [MUX_ACK_YES] = { .full = "ACK", .brief = "A" },
                                       [MUX_ACK_NO] = { .full = "NACK", .brief = "N" } };
    if (symbol->kind == MUX_SYMBOL_ACK)
        return acks[symbol->value];
    SymbolText text = { 0 };
    if (symbol->kind == MUX_SYMBOL_ADDRESS) {
        g_snprintf(text.brief, sizeof text.brief, "%02x", symbol->value >> 1);
        g_snprintf(text.full, sizeof text.full, "%s %c", text.brief, symbol->value & 1 ? 'R' : 'W');
    } else if (symbol->kind == MUX_SYMBOL_DATA) {
        g_snprintf(text.full, sizeof text.full, "%02x", symbol->value);
    } else {
        g_strlcpy(text.full, names[symbol->kind], sizeof text.full);
    }
    return text;
}

/* Draws the symbol's box between the pixels `from` and `to`, with its text if that fits. */
static void draw_symbol(const Painter *painter, const MuxSymbol *symbol, bool refused, int from,
                        int to, int y)
{
    const MuxPen *pen = painter->pen;
    const bool is_address = symbol->kind == MUX_SYMBOL_ADDRESS;
    const GdkRGBA *color = is_byte(symbol) ? &pen->ink : &pen->dim;
    float opacity = is_byte(symbol) ? 0.12F : 0.05F;
    if (refused)
        color = &pen->red;
    if (refused || is_address)
        opacity = 0.2F;
    mux_pen_fill(pen, is_address && !refused ? pen->accent : *color, opacity, from,
                 MAX(from + 1, to - 1), y + 2, painter->lane_px - 4);
    const SymbolText text = get_symbol_text(symbol);
    const bool fits =
        mux_pen_draw_centered_text(pen, text.full, from, to, y, painter->lane_px, color);
    if (!fits && *text.brief)
        mux_pen_draw_centered_text(pen, text.brief, from, to, y, painter->lane_px, color);
}

static void draw_symbols(const Painter *painter, const MuxWaveform *wave, const GArray *tick_times,
                         double bit_px, bool failed, int y)
{
    const MuxPen *pen = painter->pen;
    const bool shows_digits = bit_px >= DIGITS_FROM_PX && !painter->plot->hides_signals;
    bool reading = false;
    for (guint i = 0; i < wave->symbols->len; i++) {
        const MuxSymbol *symbol = &g_array_index(wave->symbols, MuxSymbol, i);
        const int from = tick_to_pixel(painter, tick_times, symbol->start);
        const int to = tick_to_pixel(painter, tick_times, symbol->end);
        if (symbol->kind == MUX_SYMBOL_ADDRESS)
            reading = symbol->value & 1;
        if (to < 0 || from > pen->width)
            continue;
        draw_symbol(painter, symbol, failed && is_nacked(wave->symbols, i, reading), from, to, y);
        if (shows_digits && is_byte(symbol))
            draw_bit_values_under_clock(painter, tick_times, symbol);
    }
    /* Underline a failed transaction, so that the failure is visible even if no single byte caused
     * it. */
    if (failed)
        mux_pen_fill(pen, pen->red, 1, tick_to_pixel(painter, tick_times, 0),
                     tick_to_pixel(painter, tick_times, wave->ticks), y + painter->lane_px - 2, 1);
}

static void record_levels_from_reconstructed_waveform(const Painter *painter,
                                                      const MuxWaveform *wave,
                                                      const GArray *tick_times)
{
    int from = tick_to_pixel(painter, tick_times, 0);
    for (guint i = 0; i < wave->edges->len; i++) {
        if (from >= painter->pen->width)
            break;
        const MuxEdge *edge = &g_array_index(wave->edges, MuxEdge, i);
        const int to = tick_to_pixel(painter, tick_times,
                                     i + 1 < wave->edges->len ? edge[1].tick : wave->ticks);
        record_line_levels_for_pixel_range(painter, from, to, 1 << edge->scl, 1 << edge->sda);
        from = to;
    }
}

/* Returns the row's meaning, shortened to about `chars` characters. If the row has no meaning, it
 * returns its bytes. */
static char *describe_row(const MuxEntry *entry, int chars)
{
    g_autoptr(GString) text = g_string_new(NULL);
    char *bytes = NULL;
    mux_format_meaning_and_test_prohibited(entry, text);
    if (text->len)
        return mux_log_shorten(text->str, chars);
    pango_parse_markup(mux_log_append_bytes(text, entry->txn, chars / 3, &(GdkRGBA){ 0 })->str, -1,
                       0, NULL, &bytes, NULL, NULL);
    return bytes;
}

/* Draws a row that is wide enough for a text with its meaning. If the row is much wider still, its
 * single bytes are drawn. */
static void draw_row_with_text(const Painter *painter, const MuxTrackItem *item, int64_t end_ns,
                               bool failed, int y)
{
    const MuxPen *pen = painter->pen;
    const MuxPlot *plot = painter->plot;
    const MuxEntry *entry = mux_log_peek(plot->log, item->row);
    const int from = mux_pen_to_pixel(pen, item->start_ns), to = mux_pen_to_pixel(pen, end_ns);
    const size_t bits = mux_plot_count_bits(entry->txn);
    const double bit_px =
        (double)(end_ns - item->start_ns) / plot->ns_per_px / (double)MAX(1, bits);
    g_autoptr(MuxWaveform) wave =
        bits && bit_px >= EDGES_FROM_PX ? mux_waveform_new(entry->txn) : NULL;
    g_autoptr(GArray) tick_times =
        wave ? mux_map_waveform_ticks_to_times(plot->edges, wave, item->start_ns, end_ns) : NULL;
    if (!plot->edges && tick_times)
        record_levels_from_reconstructed_waveform(painter, wave, tick_times);
    else if (!plot->edges)
        record_line_levels_for_pixel_range(painter, from, to, BUSY, BUSY);

    if (tick_times && bit_px >= MUX_PLOT_BYTES_FROM_PX) {
        draw_symbols(painter, wave, tick_times, bit_px, failed, y);
        return;
    }
    const GdkRGBA *color = failed ? &pen->red : &pen->ink;
    mux_pen_fill(pen, *color, 0.2F, from, to - 1, y + 2, painter->lane_px - 4);
    if (to - from < 2 * LEAST_DETAILED_PX)
        return;
    g_autofree char *text = describe_row(entry, (to - from) / 4);
    mux_pen_draw_text(pen, text, MAX(0, from) + 4, to - 4, y, painter->lane_px, color);
}

/* Draws a row as a bar. A failure's bar is taller, and a quiet poll's bar is shorter, so that they
 * can be told apart without color. */
static void draw_row_as_bar(const Painter *painter, MuxTrack track, int from, int to, int y)
{
    const MuxPen *pen = painter->pen;
    const int insets[] = { painter->lane_px / 2 - 3, painter->lane_px / 5, 1 };
    static const float opacities[] = { 0.25F, 0.5F, 1 };
    if (to > from)
        mux_pen_fill(pen, track == MUX_TRACK_FAILED ? pen->red : pen->ink, opacities[track], from,
                     to, y + insets[track], painter->lane_px - 2 * insets[track]);
}

/* Draws the rows of one track. If several rows start in the same pixel, only the last is drawn,
 * because it may extend into the next pixel. */
static void draw_rows_of_track(const Painter *painter, const GArray *items, MuxTrack track, int y)
{
    const MuxPen *pen = painter->pen;
    const MuxPlot *plot = painter->plot;
    int bar_from = 0, bar_to = 0;
    for (guint i = MAX(1, mux_lane_track_find_first_item_after(items, plot->left_ns)) - 1;
         i < items->len; i++) {
        const int from = mux_pen_to_pixel(pen, g_array_index(items, MuxTrackItem, i).start_ns);
        if (from >= pen->width)
            break;
        if (from >= 0)
            i = MAX(i + 1, mux_lane_track_find_first_item_after(
                               items, mux_plot_to_time(plot, from + 1) - 1)) -
                1;
        const MuxTrackItem *item = &g_array_index(items, MuxTrackItem, i);
        /* If the next row starts within two pixels, do not look up when this row ends. At this
         * zoom, the exact end could not be seen anyway. */
        const bool is_dense =
            from >= 0 && i + 1 < items->len && item[1].start_ns < mux_plot_to_time(plot, from + 2);
        const int64_t end_ns = is_dense ? item->start_ns : mux_plot_get_row_end(plot, item->row);
        const int to = mux_pen_to_pixel(pen, end_ns);
        if (to < 0)
            continue;
        if ((double)(end_ns - item->start_ns) >= LEAST_DETAILED_PX * plot->ns_per_px) {
            draw_row_with_text(painter, item, end_ns, track == MUX_TRACK_FAILED, y);
            continue;
        }
        if (!plot->edges && (is_dense || end_ns > item->start_ns))
            record_line_levels_for_pixel_range(painter, from, to, BUSY, BUSY);
        if (from > bar_to) {
            draw_row_as_bar(painter, track, bar_from, bar_to, y);
            bar_from = from;
        }
        bar_to = MAX(to, from + (track == MUX_TRACK_QUIET ? 1 : 2));
    }
    draw_row_as_bar(painter, track, bar_from, bar_to, y);
}

/* Draws a pin at one constant level, between the pixels `from` and `to`. */
static void draw_pin_level(const Painter *painter, const MuxPinState *pin, int from, int to, int y)
{
    const MuxPen *pen = painter->pen;
    const int top = y + 3, height = painter->lane_px - 5;
    const GdkRGBA *color = pin->is_alarm ? &pen->warning : &pen->ink;
    mux_pen_fill(pen, *color, 0.8F, from, from + 1, top, height);
    if (pin->level == MUX_PIN_UNKNOWN || pin->is_alarm)
        mux_pen_fill(pen, *color, 0.15F, from, to, top, height);
    if (pin->level == MUX_PIN_LOW || pin->level == MUX_PIN_HIGH)
        mux_pen_fill(pen, *color, 0.8F, from, to,
                     pin->level == MUX_PIN_LOW ? top + height - 1 : top, 1);
    if (to - MAX(0, from) >= 2 * LEAST_DETAILED_PX)
        mux_pen_draw_text(pen, pin->value, MAX(0, from) + 5, to - 4, y, painter->lane_px,
                          pin->is_alarm ? color : &pen->dim);
}

/* Draws a pin's level over time. If it changes several times in one pixel, only the last change is
 * drawn. */
static void draw_pin(const Painter *painter, const GArray *items, int y)
{
    const MuxPen *pen = painter->pen;
    const MuxPlot *plot = painter->plot;
    for (guint i = MAX(1, mux_lane_track_find_first_item_after(items, plot->left_ns)) - 1;
         i < items->len; i++) {
        const int from = mux_pen_to_pixel(pen, g_array_index(items, MuxTrackItem, i).start_ns);
        if (from >= pen->width)
            break;
        if (from >= 0)
            i = MAX(i + 1, mux_lane_track_find_first_item_after(
                               items, mux_plot_to_time(plot, from + 1) - 1)) -
                1;
        const MuxTrackItem *item = &g_array_index(items, MuxTrackItem, i);
        const int to = i + 1 < items->len ? mux_pen_to_pixel(pen, item[1].start_ns) : pen->width;
        draw_pin_level(painter, &mux_log_peek_without_state(plot->log, item->row)->pin, from, to,
                       y);
    }
}

static void draw_signal(const Painter *painter, const uint8_t *levels, int y)
{
    const MuxPen *pen = painter->pen;
    const int top = y + 4, height = MUX_PLOT_SIGNAL_PX - 8;
    for (int from = 0, to = 1; from < pen->width; from = to++) {
        while (to < pen->width && levels[to] == levels[from])
            to++;
        /* In a log with no measured edges, the levels between transactions are not known. The idle
         * level is then drawn faintly. */
        const uint8_t level = levels[from];
        if (!level && !painter->plot->edges)
            mux_pen_fill(pen, pen->ink, 0.25F, from, to, top, 1);
        else if (level & 1 << MUX_LEVEL_UNKNOWN)
            mux_pen_fill(pen, pen->ink, 0.15F, from, to, top, height);
        else if (level == BUSY)
            mux_pen_fill(pen, pen->ink,
                         to - from > 4 || painter->plot->ns_per_px > MUX_PLOT_COARSE_NS ? 0.3F
                                                                                        : 0.8F,
                         from, to, top, height);
        else if (level)
            mux_pen_fill(pen, pen->ink, 0.8F, from, to,
                         level == 1 << MUX_LEVEL_LOW ? top + height - 1 : top, 1);
    }
}

/* Shows the length of the measured pulse that is under the pointer. */
static void draw_width_of_pulse_under_pointer(const Painter *painter, MuxSignal signal)
{
    const MuxPen *pen = painter->pen;
    const MuxPlot *plot = painter->plot;
    const int y = painter->signals_y + (int)signal * MUX_PLOT_SIGNAL_PX;
    const int x = (int)plot->pointer_x - MUX_PLOT_NAMES_PX;
    if (x < 0 || plot->pointer_y < y || plot->pointer_y >= y + MUX_PLOT_SIGNAL_PX)
        return;
    int64_t from_ns, to_ns;
    const MuxLevel level =
        mux_edges_find_pulse(plot->edges, signal, mux_plot_to_time(plot, x), &from_ns, &to_ns);
    if (level == MUX_LEVEL_UNKNOWN || (double)(to_ns - from_ns) < plot->ns_per_px)
        return;
    g_autofree char *span = mux_timing_format_span((double)(to_ns - from_ns));
    g_autofree char *text = g_strdup_printf("%s %s", level == MUX_LEVEL_LOW ? "low" : "high", span);
    const int width = mux_paint_set_text_and_get_width(pen->mono, text) + 12;
    const int left = x + 14 + width < pen->width ? x + 14 : x - 6 - width;
    mux_pen_fill(pen, pen->accent, 0.3F, mux_pen_to_pixel(pen, from_ns),
                 mux_pen_to_pixel(pen, to_ns) + 1, y + 4, MUX_PLOT_SIGNAL_PX - 8);
    mux_pen_fill(pen, pen->accent, 1, left, left + width, y + 2, MUX_PLOT_SIGNAL_PX - 4);
    mux_pen_draw_centered_text(pen, text, left, left + width, y, MUX_PLOT_SIGNAL_PX,
                               &(GdkRGBA){ 1, 1, 1, 1 });
}

static void draw_ruler(const Painter *painter, int height)
{
    const MuxPen *pen = painter->pen;
    const MuxPlot *plot = painter->plot;
    if (!mux_log_has_times(plot->log)) {
        mux_pen_draw_text(pen, "The file holds no times. Its rows are in order, but not to scale.",
                          6, pen->width, 0, MUX_PLOT_RULER_PX, &pen->dim);
        return;
    }
    /* Choose a step for the ruler of 1, 2 or 5 times a power of ten. */
    int64_t unit = 1, step = 1;
    int digits = 9;
    while ((double)step < LEAST_TICK_PX * plot->ns_per_px) {
        step = step == unit ? 2 * unit : step == 2 * unit ? 5 * unit : (unit *= 10);
        digits -= step == unit;
    }
    g_autoptr(GString) text = g_string_new(NULL);
    for (int64_t time_ns = plot->left_ns / step * step;; time_ns += step) {
        const double x = floor(mux_plot_to_x(plot, time_ns));
        if (x >= pen->width)
            break;
        if (x < 0)
            continue;
        mux_format_time(ABS(time_ns), g_string_assign(text, time_ns < 0 ? "-" : ""));
        g_string_append_printf(text, "%03d", abs((int)(time_ns % 1000)));
        g_string_truncate(text, text->len - (digits > 0 ? 9 - digits : 10));
        g_string_append(text, mux_time_is_wall_clock(time_ns) ? "" : " s");
        mux_pen_fill(pen, pen->faint, 1, (int)x, (int)x + 1, 6, height - 6);
        mux_pen_draw_text(pen, text->str, (int)x + 5, (int)x + 2 * LEAST_TICK_PX, 0,
                          MUX_PLOT_RULER_PX, &pen->dim);
    }
}

static void draw_lane_names(const Painter *painter, int height)
{
    const MuxPen *pen = painter->pen;
    const MuxPlot *plot = painter->plot;
    const GPtrArray *lanes = mux_log_get_lanes(plot->log);
    const int left = 10 - MUX_PLOT_NAMES_PX;
    for (guint i = 0; i < lanes->len; i++) {
        const MuxLane *lane = lanes->pdata[i];
        const int y = MUX_PLOT_RULER_PX + (int)i * painter->lane_px;
        g_autofree char *address = g_strdup_printf("0x%02x", lane->path.address);
        mux_pen_draw_text(pen, lane->name, left, lane->chip ? -40 : -6, y, painter->lane_px,
                          lane->has_path || lane->is_pin ? &pen->ink : &pen->dim);
        if (lane->chip)
            mux_pen_draw_text(pen, address, -36, 0, y, painter->lane_px, &pen->dim);
        mux_pen_fill(pen, pen->faint, 1, -MUX_PLOT_NAMES_PX, pen->width, y, 1);
    }
    mux_pen_fill(pen, pen->faint, 1, -1, 0, 0, height);
    if (plot->hides_signals)
        return;
    mux_pen_draw_text(pen, plot->edges ? "Measured" : "Reconstructed", left, -40,
                      painter->signals_y, MUX_N_SIGNALS * MUX_PLOT_SIGNAL_PX, &pen->dim);
    mux_pen_draw_text(pen, "SCL", -36, 0, painter->signals_y, MUX_PLOT_SIGNAL_PX, &pen->ink);
    mux_pen_draw_text(pen, "SDA", -36, 0, painter->signals_y + MUX_PLOT_SIGNAL_PX,
                      MUX_PLOT_SIGNAL_PX, &pen->ink);
    mux_pen_fill(pen, pen->faint, 1, -MUX_PLOT_NAMES_PX, pen->width, painter->signals_y - 3, 1);
}

void mux_lanes_draw(const MuxPen *pen)
{
    g_return_if_fail(pen);
    const MuxPlot *plot = pen->plot;
    const GPtrArray *lanes = mux_log_get_lanes(plot->log);
    const int height = pen->height, lane_px = mux_plot_get_lane_height(plot);
    g_autofree uint8_t *levels = g_malloc0_n(MUX_N_SIGNALS, pen->width);
    const Painter painter = { .plot = plot,
                              .pen = pen,
                              .lane_px = lane_px,
                              .signals_y = MUX_PLOT_RULER_PX + (int)lanes->len * lane_px + 3,
                              .levels = { levels, levels + pen->width } };
    draw_lane_names(&painter, height);
    mux_pen_clip(pen);
    if (plot->selected_to_ns > plot->selected_from_ns)
        mux_pen_fill(pen, pen->accent, 0.13F, mux_pen_to_pixel(pen, plot->selected_from_ns) - 2,
                     mux_pen_to_pixel(pen, plot->selected_to_ns) + 3, MUX_PLOT_RULER_PX,
                     height - MUX_PLOT_RULER_PX);
    draw_ruler(&painter, mux_plot_get_bottom_y(plot));
    for (guint i = 0; i < lanes->len; i++) {
        const MuxLane *lane = lanes->pdata[i];
        const int y = MUX_PLOT_RULER_PX + (int)i * lane_px;
        if (lane->is_pin)
            draw_pin(&painter, lane->tracks[MUX_TRACK_NORMAL], y);
        if (!lane->is_pin) {
            for (MuxTrack track = 0; track < MUX_N_TRACKS; track++)
                draw_rows_of_track(&painter, lane->tracks[track], track, y);
        }
    }
    if (plot->edges)
        record_levels_from_measured_edges(&painter);
    if (!plot->hides_signals) {
        for (MuxSignal i = 0; i < MUX_N_SIGNALS; i++)
            draw_signal(&painter, painter.levels[i],
                        painter.signals_y + (int)i * MUX_PLOT_SIGNAL_PX);
    }
    if (plot->edges) {
        for (MuxSignal i = 0; i < MUX_N_SIGNALS; i++)
            draw_width_of_pulse_under_pointer(&painter, i);
    }
    gtk_snapshot_pop(pen->snapshot);
}

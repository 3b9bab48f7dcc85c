#include "log/log-plot.h"

#include "common/paint.h"
#include "log/format.h"
#include "log/log-edges.h"
#include "log/log-text.h"

#include <math.h>

#define SIGNAL_PX 24
#define SIGNALS_PX (MUX_N_SIGNALS * SIGNAL_PX + 6)
/* Many lanes share this, while their names can still be read. */
#define LANES_PX 168
#define LEAST_TICK_PX 130
#define NEAR_PX 5
/* A narrower row is only a bar. */
#define LEAST_DETAILED_PX 22
/* The least widths of a bit at which to draw edges, bytes, and the bit's value. */
#define EDGES_FROM_PX 0.5
#define BYTES_FROM_PX 2.2
#define DIGITS_FROM_PX 12
/* With more than this to a pixel, a transaction is only a few pixels wide. */
#define COARSE_NS 20000

#define BUSY (1 << MUX_LEVEL_LOW | 1 << MUX_LEVEL_HIGH)

typedef struct {
    const MuxPlot *plot;
    GtkSnapshot *snapshot;
    int width, lane_px, signals_y; /* x counts from the right of the names */
    PangoLayout *mono, *plain;
    GdkRGBA ink, dim, faint, red, accent, warning;
    uint8_t *levels[MUX_N_SIGNALS]; /* for each pixel, a bit for each MuxLevel that it holds */
} Painter;

static int count_lanes(const MuxPlot *plot)
{
    return (int)mux_log_get_lanes(plot->log)->len;
}

static int get_least_lane_height(const MuxPlot *plot)
{
    return CLAMP(LANES_PX / MAX(1, count_lanes(plot)), 14, 24);
}

static int get_lane_height(const MuxPlot *plot)
{
    const int spare_px = plot->hides_signals && plot->stretches_lanes ? SIGNALS_PX : 0;
    return get_least_lane_height(plot) + spare_px / MAX(1, count_lanes(plot));
}

int mux_plot_get_height(const MuxPlot *plot)
{
    g_return_val_if_fail(plot, 0);
    return MUX_PLOT_RULER_PX + count_lanes(plot) * get_least_lane_height(plot) + SIGNALS_PX;
}

int mux_plot_get_bottom(const MuxPlot *plot)
{
    g_return_val_if_fail(plot, 0);
    return MUX_PLOT_RULER_PX + count_lanes(plot) * get_lane_height(plot) +
           (plot->hides_signals ? 0 : SIGNALS_PX);
}

static size_t count_bits(const MuxTxn *txn)
{
    size_t bits = 0;
    for (size_t i = 0; i < txn->n_messages; i++)
        bits += 9 * txn->messages[i].length + 10;
    return bits;
}

bool mux_plot_can_show_bits(const MuxPlot *plot, int64_t time_ns)
{
    g_return_val_if_fail(plot, false);
    const GPtrArray *lanes = mux_log_get_lanes(plot->log);
    const MuxTrackItem *last = NULL;
    for (guint i = 0; i < lanes->len; i++) {
        const MuxLane *lane = lanes->pdata[i];
        for (MuxTrack track = 0; track < MUX_N_TRACKS; track++) {
            const guint next = mux_track_find(lane->tracks[track], time_ns);
            const MuxTrackItem *item =
                next ? &g_array_index(lane->tracks[track], MuxTrackItem, next - 1) : NULL;
            const bool is_later = item && (!last || item->row > last->row);
            if (is_later && !(mux_log_get_info(plot->log, item->row).flags & MUX_ROW_NOTE))
                last = item;
        }
    }
    if (!last)
        return false;
    const size_t bits = count_bits(mux_log_peek_wire(plot->log, last->row)->txn);
    const int64_t length_ns = mux_plot_get_row_end(plot, last->row) - last->start_ns;
    return bits && (double)length_ns / (double)bits >= BYTES_FROM_PX * plot->ns_per_px;
}

int64_t mux_plot_get_row_end(const MuxPlot *plot, uint64_t row)
{
    g_return_val_if_fail(plot, 0);
    const int64_t end_ns = mux_log_get_info(plot->log, row).start_ns +
                           mux_row_get_duration(mux_log_peek_wire(plot->log, row));
    /* A marker may be made during a transaction. */
    if (row + 1 == mux_log_get_end(plot->log))
        return end_ns;
    const MuxRowInfo next = mux_log_get_info(plot->log, row + 1);
    return next.flags & MUX_ROW_NOTE ? end_ns : MIN(end_ns, next.start_ns);
}

double mux_plot_to_x(const MuxPlot *plot, int64_t time_ns)
{
    return (double)(time_ns - plot->left_ns) / plot->ns_per_px;
}

int64_t mux_plot_to_time(const MuxPlot *plot, double x)
{
    return plot->left_ns + (int64_t)(x * plot->ns_per_px);
}

/* What is out of view comes just outside it. */
static int to_pixel(const Painter *painter, int64_t time_ns)
{
    return (int)floor(CLAMP(mux_plot_to_x(painter->plot, time_ns), -2, painter->width + 2));
}

static void fill(const Painter *painter, GdkRGBA color, float opacity, int from, int to, int y,
                 int height)
{
    color.alpha *= opacity;
    mux_paint_fill(painter->snapshot, &color, from, y, to - from, height);
}

/* Centered between `from` and `to`, and only if it fits. */
static bool draw_label(const Painter *painter, const char *text, int from, int to, int y,
                       int height, const GdkRGBA *color)
{
    const int width = mux_paint_set_text(painter->mono, text);
    if (width <= to - from)
        mux_paint_text(painter->snapshot, painter->mono, (from + to - width) / 2,
                       mux_paint_center_baseline(painter->mono, y, y + height), color);
    return width <= to - from;
}

static void draw_text(const Painter *painter, const char *text, int from, int to, int y, int height,
                      const GdkRGBA *color)
{
    pango_layout_set_text(painter->plain, text, -1);
    pango_layout_set_width(painter->plain, MAX(0, to - from) * PANGO_SCALE);
    mux_paint_text(painter->snapshot, painter->plain, from,
                   mux_paint_center_baseline(painter->plain, y, y + height), color);
}

static void mark_levels(const Painter *painter, int from, int to, int scl, int sda)
{
    for (int x = MAX(0, from); x <= MIN(to, painter->width - 1); x++) {
        painter->levels[MUX_SCL][x] |= (uint8_t)scl;
        painter->levels[MUX_SDA][x] |= (uint8_t)sda;
    }
}

static void mark_measured_edges(const Painter *painter)
{
    const MuxPlot *plot = painter->plot;
    const int end = MIN(painter->width, to_pixel(painter, plot->edges_end_ns) + 1);
    guint from = mux_edges_find(plot->edges, plot->left_ns);
    for (int x = 0; x < end; x++) {
        const guint to = mux_edges_find(plot->edges, mux_plot_to_time(plot, x + 1));
        /* A few edges show whether both lines move. */
        for (guint i = from ? from - 1 : 0; i < MIN(to, from + 64); i++) {
            const MuxMeasuredEdge *edge = &g_array_index(plot->edges, MuxMeasuredEdge, i);
            mark_levels(painter, x, x, 1 << edge->scl, 1 << edge->sda);
        }
        from = to;
    }
}

static int tick_to_pixel(const Painter *painter, const GArray *knots, uint32_t tick)
{
    return to_pixel(painter, mux_knots_get_time(knots, tick));
}

/* Each bit's value, under its clock pulse if that is wide enough. */
static void draw_digits(const Painter *painter, const GArray *knots, const MuxSymbol *symbol)
{
    for (uint32_t bit = 0; bit < 8; bit++) {
        const uint32_t tick = symbol->start + bit * MUX_WAVE_TICKS_PER_BIT;
        const int rise = tick_to_pixel(painter, knots, tick + 1);
        const int fall = tick_to_pixel(painter, knots, tick + 3);
        if (fall - rise >= DIGITS_FROM_PX / 3)
            draw_label(painter, symbol->value << bit & 0x80 ? "1" : "0", rise - 4, fall + 4,
                       painter->signals_y + SIGNAL_PX, SIGNAL_PX, &painter->dim);
    }
}

static void draw_symbols(const Painter *painter, const MuxWaveform *wave, const GArray *knots,
                         double bit_px, bool failed, int y)
{
    static const char *const names[] = { [MUX_SYMBOL_START] = "S",
                                         [MUX_SYMBOL_RESTART] = "Sr",
                                         [MUX_SYMBOL_CUT] = "cut off",
                                         [MUX_SYMBOL_STOP] = "P" };
    static const char *const acks[][2] = { { "not known", "?" }, { "ACK", "A" }, { "NACK", "N" } };
    bool reading = false;
    for (guint i = 0; i < wave->symbols->len; i++) {
        const MuxSymbol *symbol = &g_array_index(wave->symbols, MuxSymbol, i);
        const int from = tick_to_pixel(painter, knots, symbol->start);
        const int to = tick_to_pixel(painter, knots, symbol->end);
        const bool is_address = symbol->kind == MUX_SYMBOL_ADDRESS;
        const bool is_byte = is_address || symbol->kind == MUX_SYMBOL_DATA;
        const bool is_ack = symbol->kind == MUX_SYMBOL_ACK;
        reading = is_address ? symbol->value & 1 : reading;
        if (to < 0 || from > painter->width)
            continue;
        /* A refusal marks the acknowledge and the byte before it. The controller ends each read
         * with a NACK of its own, which is no refusal. */
        const MuxSymbol *ack = is_byte && i + 1 < wave->symbols->len ? symbol + 1 : symbol;
        const bool refused = failed && ack->kind == MUX_SYMBOL_ACK && ack->value == MUX_ACK_NO &&
                             (!reading || ack[-1].kind == MUX_SYMBOL_ADDRESS);
        char text[16];
        if (is_address)
            g_snprintf(text, sizeof text, "%02x %c", symbol->value >> 1, reading ? 'R' : 'W');
        else if (is_byte)
            g_snprintf(text, sizeof text, "%02x", symbol->value);
        else
            g_strlcpy(text, is_ack ? acks[symbol->value][0] : names[symbol->kind], sizeof text);

        const GdkRGBA *color = refused ? &painter->red : is_byte ? &painter->ink : &painter->dim;
        fill(painter, is_address && !refused ? painter->accent : *color,
             is_address || refused ? 0.2F
             : is_byte             ? 0.12F
                                   : 0.05F,
             from, MAX(from + 1, to - 1), y + 2, painter->lane_px - 4);
        if (!draw_label(painter, text, from, to, y, painter->lane_px, color) &&
            (is_ack || is_address)) {
            text[2] = '\0';
            draw_label(painter, is_ack ? acks[symbol->value][1] : text, from, to, y,
                       painter->lane_px, color);
        }
        if (is_byte && bit_px >= DIGITS_FROM_PX && !painter->plot->hides_signals)
            draw_digits(painter, knots, symbol);
    }
    /* A line under the whole transaction shows a failure even if no one byte is its cause. */
    if (failed)
        fill(painter, painter->red, 1, tick_to_pixel(painter, knots, 0),
             tick_to_pixel(painter, knots, wave->ticks), y + painter->lane_px - 2, 1);
}

static void mark_reconstructed_edges(const Painter *painter, const MuxWaveform *wave,
                                     const GArray *knots)
{
    int from = tick_to_pixel(painter, knots, 0);
    for (guint i = 0; i < wave->edges->len && from < painter->width; i++) {
        const MuxEdge *edge = &g_array_index(wave->edges, MuxEdge, i);
        const int to =
            tick_to_pixel(painter, knots, i + 1 < wave->edges->len ? edge[1].tick : wave->ticks);
        mark_levels(painter, from, to, 1 << edge->scl, 1 << edge->sda);
        from = to;
    }
}

/* About `chars` of its meaning, or else of its bytes. */
static char *describe_row(const MuxEntry *entry, int chars)
{
    g_autoptr(GString) text = g_string_new(NULL);
    char *bytes = NULL;
    mux_format_meaning(entry, text);
    if (text->len)
        return mux_log_shorten(text->str, chars);
    pango_parse_markup(mux_log_append_bytes(text, entry->txn, chars / 3, &(GdkRGBA){ 0 })->str, -1,
                       0, NULL, &bytes, NULL, NULL);
    return bytes;
}

/* A row that is wide enough to show its meaning, or wider still, its bytes. */
static void draw_wide_row(const Painter *painter, const MuxTrackItem *item, int64_t end_ns,
                          bool failed, int y)
{
    const MuxPlot *plot = painter->plot;
    const MuxEntry *entry = mux_log_peek(plot->log, item->row);
    const int from = to_pixel(painter, item->start_ns), to = to_pixel(painter, end_ns);
    const size_t bits = count_bits(entry->txn);
    const double bit_px =
        (double)(end_ns - item->start_ns) / plot->ns_per_px / (double)MAX(1, bits);
    g_autoptr(MuxWaveform) wave =
        bits && bit_px >= EDGES_FROM_PX ? mux_waveform_new(entry->txn) : NULL;
    g_autoptr(GArray) knots =
        wave ? mux_knots_new(plot->edges, wave, item->start_ns, end_ns) : NULL;
    if (!plot->edges && knots)
        mark_reconstructed_edges(painter, wave, knots);
    else if (!plot->edges)
        mark_levels(painter, from, to, BUSY, BUSY);

    if (knots && bit_px >= BYTES_FROM_PX) {
        draw_symbols(painter, wave, knots, bit_px, failed, y);
        return;
    }
    const GdkRGBA *color = failed ? &painter->red : &painter->ink;
    fill(painter, *color, 0.2F, from, to - 1, y + 2, painter->lane_px - 4);
    if (to - from < 2 * LEAST_DETAILED_PX)
        return;
    g_autofree char *text = describe_row(entry, (to - from) / 4);
    draw_text(painter, text, MAX(0, from) + 4, to - 4, y, painter->lane_px, color);
}

/* A failure's bar is taller, and a quiet one's shorter, so that none depends on color. */
static void draw_bar(const Painter *painter, MuxTrack track, int from, int to, int y)
{
    const int insets[] = { painter->lane_px / 2 - 3, painter->lane_px / 5, 1 };
    static const float opacities[] = { 0.25F, 0.5F, 1 };
    if (to > from)
        fill(painter, track == MUX_TRACK_FAILED ? painter->red : painter->ink, opacities[track],
             from, to, y + insets[track], painter->lane_px - 2 * insets[track]);
}

/* Of the rows that start in one pixel it looks only at the last, which may reach into the next. */
static void draw_track(const Painter *painter, const GArray *items, MuxTrack track, int y)
{
    const MuxPlot *plot = painter->plot;
    int bar_from = 0, bar_to = 0;
    for (guint i = MAX(1, mux_track_find(items, plot->left_ns)) - 1; i < items->len; i++) {
        const int from = to_pixel(painter, g_array_index(items, MuxTrackItem, i).start_ns);
        if (from >= painter->width)
            break;
        if (from >= 0)
            i = MAX(i + 1, mux_track_find(items, mux_plot_to_time(plot, from + 1) - 1)) - 1;
        const MuxTrackItem *item = &g_array_index(items, MuxTrackItem, i);
        /* Where the next follows within a pixel or two, the store need not be asked. */
        const bool is_dense =
            from >= 0 && i + 1 < items->len && item[1].start_ns < mux_plot_to_time(plot, from + 2);
        const int64_t end_ns = is_dense ? item->start_ns : mux_plot_get_row_end(plot, item->row);
        const int to = to_pixel(painter, end_ns);
        if (to < 0)
            continue;
        if ((double)(end_ns - item->start_ns) >= LEAST_DETAILED_PX * plot->ns_per_px) {
            draw_wide_row(painter, item, end_ns, track == MUX_TRACK_FAILED, y);
            continue;
        }
        if (!plot->edges && (is_dense || end_ns > item->start_ns))
            mark_levels(painter, from, to, BUSY, BUSY);
        if (from > bar_to) {
            draw_bar(painter, track, bar_from, bar_to, y);
            bar_from = from;
        }
        bar_to = MAX(to, from + (track == MUX_TRACK_QUIET ? 1 : 2));
    }
    draw_bar(painter, track, bar_from, bar_to, y);
}

/* A pin stays at one level between `from` and `to`. */
static void draw_pin_level(const Painter *painter, const MuxPinState *pin, int from, int to, int y)
{
    const int top = y + 3, height = painter->lane_px - 5;
    const GdkRGBA *color = pin->is_alarm ? &painter->warning : &painter->ink;
    fill(painter, *color, 0.8F, from, from + 1, top, height);
    if (pin->level == MUX_PIN_UNKNOWN || pin->is_alarm)
        fill(painter, *color, 0.15F, from, to, top, height);
    if (pin->level == MUX_PIN_LOW || pin->level == MUX_PIN_HIGH)
        fill(painter, *color, 0.8F, from, to, pin->level == MUX_PIN_LOW ? top + height - 1 : top,
             1);
    if (to - MAX(0, from) >= 2 * LEAST_DETAILED_PX)
        draw_text(painter, pin->value, MAX(0, from) + 5, to - 4, y, painter->lane_px,
                  pin->is_alarm ? color : &painter->dim);
}

/* Of the changes in one pixel it looks only at the last. */
static void draw_pin(const Painter *painter, const GArray *items, int y)
{
    const MuxPlot *plot = painter->plot;
    for (guint i = MAX(1, mux_track_find(items, plot->left_ns)) - 1; i < items->len; i++) {
        const int from = to_pixel(painter, g_array_index(items, MuxTrackItem, i).start_ns);
        if (from >= painter->width)
            break;
        if (from >= 0)
            i = MAX(i + 1, mux_track_find(items, mux_plot_to_time(plot, from + 1) - 1)) - 1;
        const MuxTrackItem *item = &g_array_index(items, MuxTrackItem, i);
        const int to = i + 1 < items->len ? to_pixel(painter, item[1].start_ns) : painter->width;
        draw_pin_level(painter, &mux_log_peek_wire(plot->log, item->row)->pin, from, to, y);
    }
}

static void draw_signal(const Painter *painter, const uint8_t *levels, int y)
{
    const int top = y + 4, height = SIGNAL_PX - 8;
    for (int from = 0, to = 1; from < painter->width; from = to++) {
        while (to < painter->width && levels[to] == levels[from])
            to++;
        /* Between reconstructed transactions the bus is only taken to be idle. */
        const uint8_t level = levels[from];
        if (!level && !painter->plot->edges)
            fill(painter, painter->ink, 0.25F, from, to, top, 1);
        else if (level & 1 << MUX_LEVEL_UNKNOWN)
            fill(painter, painter->ink, 0.15F, from, to, top, height);
        else if (level == BUSY)
            fill(painter, painter->ink,
                 to - from > 4 || painter->plot->ns_per_px > COARSE_NS ? 0.3F : 0.8F, from, to, top,
                 height);
        else if (level)
            fill(painter, painter->ink, 0.8F, from, to,
                 level == 1 << MUX_LEVEL_LOW ? top + height - 1 : top, 1);
    }
}

/* The length of the measured pulse under the pointer. */
static void draw_pulse(const Painter *painter, MuxSignal signal)
{
    const MuxPlot *plot = painter->plot;
    const int y = painter->signals_y + (int)signal * SIGNAL_PX;
    const int x = (int)plot->pointer_x - MUX_PLOT_NAMES_PX;
    if (x < 0 || plot->pointer_y < y || plot->pointer_y >= y + SIGNAL_PX)
        return;
    int64_t from_ns, to_ns;
    const MuxLevel level =
        mux_edges_find_pulse(plot->edges, signal, mux_plot_to_time(plot, x), &from_ns, &to_ns);
    if (level == MUX_LEVEL_UNKNOWN || (double)(to_ns - from_ns) < plot->ns_per_px)
        return;
    g_autofree char *span = mux_timing_format_span((double)(to_ns - from_ns));
    g_autofree char *text = g_strdup_printf("%s %s", level == MUX_LEVEL_LOW ? "low" : "high", span);
    const int width = mux_paint_set_text(painter->mono, text) + 12;
    const int left = x + 14 + width < painter->width ? x + 14 : x - 6 - width;
    fill(painter, painter->accent, 0.3F, to_pixel(painter, from_ns), to_pixel(painter, to_ns) + 1,
         y + 4, SIGNAL_PX - 8);
    fill(painter, painter->accent, 1, left, left + width, y + 2, SIGNAL_PX - 4);
    draw_label(painter, text, left, left + width, y, SIGNAL_PX, &(GdkRGBA){ 1, 1, 1, 1 });
}

static void draw_ruler(const Painter *painter, int height)
{
    const MuxPlot *plot = painter->plot;
    if (!mux_log_has_times(plot->log)) {
        draw_text(painter, "The file holds no times. Its rows are in order, but not to scale.", 6,
                  painter->width, 0, MUX_PLOT_RULER_PX, &painter->dim);
        return;
    }
    /* Steps of 1, 2 or 5 times a power of ten. */
    int64_t unit = 1, step = 1;
    int digits = 9;
    while ((double)step < LEAST_TICK_PX * plot->ns_per_px) {
        step = step == unit ? 2 * unit : step == 2 * unit ? 5 * unit : (unit *= 10);
        digits -= step == unit;
    }
    g_autoptr(GString) text = g_string_new(NULL);
    for (int64_t time_ns = plot->left_ns / step * step;; time_ns += step) {
        const double x = floor(mux_plot_to_x(plot, time_ns));
        if (x >= painter->width)
            break;
        if (x < 0)
            continue;
        mux_format_time(ABS(time_ns), g_string_assign(text, time_ns < 0 ? "-" : ""));
        g_string_append_printf(text, "%03d", abs((int)(time_ns % 1000)));
        g_string_truncate(text, text->len - (digits > 0 ? 9 - digits : 10));
        g_string_append(text, mux_time_is_wall_clock(time_ns) ? "" : " s");
        fill(painter, painter->faint, 1, (int)x, (int)x + 1, 6, height - 6);
        draw_text(painter, text->str, (int)x + 5, (int)x + 2 * LEAST_TICK_PX, 0, MUX_PLOT_RULER_PX,
                  &painter->dim);
    }
}

static void draw_names(const Painter *painter, int height)
{
    const MuxPlot *plot = painter->plot;
    const GPtrArray *lanes = mux_log_get_lanes(plot->log);
    const int left = 10 - MUX_PLOT_NAMES_PX;
    for (guint i = 0; i < lanes->len; i++) {
        const MuxLane *lane = lanes->pdata[i];
        const int y = MUX_PLOT_RULER_PX + (int)i * painter->lane_px;
        g_autofree char *address = g_strdup_printf("0x%02x", lane->path.address);
        draw_text(painter, lane->name, left, lane->chip ? -40 : -6, y, painter->lane_px,
                  lane->has_path || lane->is_pin ? &painter->ink : &painter->dim);
        if (lane->chip)
            draw_text(painter, address, -36, 0, y, painter->lane_px, &painter->dim);
        fill(painter, painter->faint, 1, -MUX_PLOT_NAMES_PX, painter->width, y, 1);
    }
    fill(painter, painter->faint, 1, -1, 0, 0, height);
    if (plot->hides_signals)
        return;
    draw_text(painter, plot->edges ? "Measured" : "Reconstructed", left, -40, painter->signals_y,
              MUX_N_SIGNALS * SIGNAL_PX, &painter->dim);
    draw_text(painter, "SCL", -36, 0, painter->signals_y, SIGNAL_PX, &painter->ink);
    draw_text(painter, "SDA", -36, 0, painter->signals_y + SIGNAL_PX, SIGNAL_PX, &painter->ink);
    fill(painter, painter->faint, 1, -MUX_PLOT_NAMES_PX, painter->width, painter->signals_y - 3, 1);
}

void mux_plot_draw(const MuxPlot *plot, GtkWidget *widget, GtkSnapshot *snapshot)
{
    g_return_if_fail(plot);
    const GPtrArray *lanes = mux_log_get_lanes(plot->log);
    const int width = gtk_widget_get_width(widget) - MUX_PLOT_NAMES_PX;
    const int height = gtk_widget_get_height(widget), lane_px = get_lane_height(plot);
    if (width <= 0)
        return;
    g_autoptr(PangoLayout) mono = mux_paint_new_layout(widget, true);
    g_autoptr(PangoLayout) plain = mux_paint_new_layout(widget, false);
    g_autofree uint8_t *levels = g_malloc0_n(MUX_N_SIGNALS, width);
    const Painter painter = { .plot = plot,
                              .snapshot = snapshot,
                              .width = width,
                              .lane_px = lane_px,
                              .signals_y = MUX_PLOT_RULER_PX + (int)lanes->len * lane_px + 3,
                              .mono = mono,
                              .plain = plain,
                              .ink = mux_paint_get_ink(widget, 1),
                              .dim = mux_paint_get_ink(widget, MUX_PAINT_DIM),
                              .faint = mux_paint_get_ink(widget, 0.09F),
                              .red = mux_paint_get_color(widget, "error_color"),
                              .accent = mux_paint_get_color(widget, "accent_bg_color"),
                              .warning = mux_paint_get_color(widget, "warning_color"),
                              .levels = { levels, levels + width } };
    gtk_snapshot_save(snapshot);
    gtk_snapshot_translate(snapshot, &GRAPHENE_POINT_INIT(MUX_PLOT_NAMES_PX, 0));
    draw_names(&painter, height);
    gtk_snapshot_push_clip(snapshot, &GRAPHENE_RECT_INIT(0, 0, (float)width, (float)height));
    if (plot->selected_to_ns > plot->selected_from_ns)
        fill(&painter, painter.accent, 0.13F, to_pixel(&painter, plot->selected_from_ns) - 2,
             to_pixel(&painter, plot->selected_to_ns) + 3, MUX_PLOT_RULER_PX,
             height - MUX_PLOT_RULER_PX);
    draw_ruler(&painter, height);
    for (guint i = 0; i < lanes->len; i++) {
        const MuxLane *lane = lanes->pdata[i];
        const int y = MUX_PLOT_RULER_PX + (int)i * lane_px;
        if (lane->is_pin)
            draw_pin(&painter, lane->tracks[MUX_TRACK_NORMAL], y);
        for (MuxTrack track = 0; !lane->is_pin && track < MUX_N_TRACKS; track++)
            draw_track(&painter, lane->tracks[track], track, y);
    }
    if (plot->edges)
        mark_measured_edges(&painter);
    for (MuxSignal i = 0; i < MUX_N_SIGNALS && !plot->hides_signals; i++)
        draw_signal(&painter, painter.levels[i], painter.signals_y + (int)i * SIGNAL_PX);
    for (MuxSignal i = 0; i < MUX_N_SIGNALS && plot->edges; i++)
        draw_pulse(&painter, i);
    gtk_snapshot_pop(snapshot);
    gtk_snapshot_restore(snapshot);
}

uint64_t mux_plot_find_row(const MuxPlot *plot, double x, double y)
{
    g_return_val_if_fail(plot, MUX_LOG_NO_ROW);
    const GPtrArray *lanes = mux_log_get_lanes(plot->log);
    const int64_t time_ns = mux_plot_to_time(plot, x - MUX_PLOT_NAMES_PX);
    const double pointed = floor((y - MUX_PLOT_RULER_PX) / get_lane_height(plot));
    uint64_t best = MUX_LOG_NO_ROW;
    double nearest = NEAR_PX;
    /* Above and below the lanes, any lane's row will do. */
    for (guint i = 0; i < lanes->len && x >= MUX_PLOT_NAMES_PX; i++) {
        const MuxLane *lane = lanes->pdata[i];
        if (pointed >= 0 && pointed < lanes->len && (guint)pointed != i)
            continue;
        for (MuxTrack track = 0; track < MUX_N_TRACKS; track++) {
            const GArray *items = lane->tracks[track];
            const guint next = mux_track_find(items, time_ns);
            for (guint k = next ? next - 1 : 0; k <= next && k < items->len; k++) {
                const MuxTrackItem *item = &g_array_index(items, MuxTrackItem, k);
                const int64_t apart_ns =
                    MAX(item->start_ns - time_ns, time_ns - mux_plot_get_row_end(plot, item->row));
                /* Among rows that are drawn on top of each other, the most important wins. */
                const double distance =
                    (double)MAX(0, apart_ns) / plot->ns_per_px -
                    (apart_ns > 0 || plot->ns_per_px > COARSE_NS ? 2.0 * track : 9);
                if (distance < nearest) {
                    nearest = distance;
                    best = item->row;
                }
            }
        }
    }
    return best;
}

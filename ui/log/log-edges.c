#include "log/log-edges.h"

/* An I²C input ignores a pulse of at most this length. */
#define SPIKE_NS 50

/* Links one tick of a reconstructed waveform to the real time at which it happened. */
typedef struct {
    uint32_t tick;
    int64_t time_ns;
} TickTime;

guint mux_edges_find_first_after(const GArray *edges, int64_t time_ns)
{
    g_return_val_if_fail(edges, 0);
    guint low = 0, high = edges->len;
    while (low < high) {
        const guint middle = low + (high - low) / 2;
        if (g_array_index(edges, MuxMeasuredEdge, middle).time_ns <= time_ns)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

static MuxLevel get_level(const GArray *edges, guint index, MuxSignal signal)
{
    const MuxMeasuredEdge *edge = &g_array_index(edges, MuxMeasuredEdge, index);
    return signal == MUX_SCL ? edge->scl : edge->sda;
}

MuxLevel mux_edges_find_pulse(const GArray *edges, MuxSignal signal, int64_t time_ns,
                              int64_t *from_ns, int64_t *to_ns)
{
    g_return_val_if_fail(edges, MUX_LEVEL_UNKNOWN);
    guint next = mux_edges_find_first_after(edges, time_ns);
    if (!next)
        return MUX_LEVEL_UNKNOWN;
    guint first = next - 1;
    const MuxLevel level = get_level(edges, first, signal);
    while (first && get_level(edges, first - 1, signal) == level)
        first--;
    while (next < edges->len && get_level(edges, next, signal) == level)
        next++;
    if (!first || next == edges->len)
        return MUX_LEVEL_UNKNOWN;
    *from_ns = g_array_index(edges, MuxMeasuredEdge, first).time_ns;
    *to_ns = g_array_index(edges, MuxMeasuredEdge, next).time_ns;
    return level;
}

/* Returns the times (a list of int64_t) of SCL's edges between two times. Spikes are left out. */
static GArray *list_clock_edges(const GArray *edges, int64_t from_ns, int64_t to_ns)
{
    GArray *times = g_array_new(FALSE, FALSE, sizeof(int64_t));
    for (guint i = MAX(1, mux_edges_find_first_after(edges, from_ns)); i < edges->len; i++) {
        const MuxMeasuredEdge *edge = &g_array_index(edges, MuxMeasuredEdge, i);
        if (edge->time_ns > to_ns)
            break;
        if ((edge->scl == MUX_LEVEL_LOW) == (edge[-1].scl == MUX_LEVEL_LOW))
            continue;
        if (times->len && edge->time_ns - g_array_index(times, int64_t, times->len - 1) <= SPIKE_NS)
            g_array_set_size(times, times->len - 1);
        else
            g_array_append_vals(times, &edge->time_ns, 1);
    }
    return times;
}

GArray *mux_map_waveform_ticks_to_times(const GArray *edges, const MuxWaveform *wave,
                                        int64_t from_ns, int64_t to_ns)
{
    g_return_val_if_fail(wave, NULL);
    g_autoptr(GArray) tick_times = g_array_new(FALSE, FALSE, sizeof(TickTime));
    /* Edge 0 of the waveform is the idle bus, so the START is edge 1. */
    g_array_append_vals(
        tick_times,
        &(TickTime){ .tick = g_array_index(wave->edges, MuxEdge, 1).tick, .time_ns = from_ns }, 1);
    if (edges) {
        g_autoptr(GArray) times = list_clock_edges(edges, from_ns, to_ns);
        for (guint i = 1; i < wave->edges->len; i++) {
            const MuxEdge *edge = &g_array_index(wave->edges, MuxEdge, i);
            if (edge->scl == edge[-1].scl)
                continue;
            if (tick_times->len > times->len)
                return NULL;
            g_array_append_vals(
                tick_times,
                &(TickTime){ .tick = edge->tick,
                             .time_ns = g_array_index(times, int64_t, tick_times->len - 1) },
                1);
        }
        if (tick_times->len <= times->len)
            return NULL;
    }
    const uint32_t last = g_array_index(wave->edges, MuxEdge, wave->edges->len - 1).tick;
    if (last > g_array_index(tick_times, TickTime, tick_times->len - 1).tick)
        g_array_append_vals(tick_times, &(TickTime){ .tick = last, .time_ns = to_ns }, 1);
    return g_steal_pointer(&tick_times);
}

int64_t mux_tick_map_get_time(const GArray *tick_times, uint32_t tick)
{
    g_return_val_if_fail(tick_times, 0);
    guint low = 0, high = tick_times->len - 1;
    while (high - low > 1) {
        const guint middle = low + (high - low) / 2;
        *(g_array_index(tick_times, TickTime, middle).tick <= tick ? &low : &high) = middle;
    }
    const TickTime *from = &g_array_index(tick_times, TickTime, low), *to = from + 1;
    const double share = ((double)tick - from->tick) / (to->tick - from->tick);
    return from->time_ns + (int64_t)(CLAMP(share, 0, 1) * (double)(to->time_ns - from->time_ns));
}

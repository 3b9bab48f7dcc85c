/* Where the bits of a transaction are in time. `edges` are of MuxMeasuredEdge, by time. Pure. */
#pragma once

#include "formats/signals/waveform.h"

typedef enum { MUX_SCL, MUX_SDA, MUX_N_SIGNALS } MuxSignal;

/* The index of the first edge after `time_ns`, or their number. */
guint mux_edges_find(const GArray *edges, int64_t time_ns);
/* The level of a signal at `time_ns`, and from when to when it is held. MUX_LEVEL_UNKNOWN if the
 * capture does not hold both ends. */
MuxLevel mux_edges_find_pulse(const GArray *edges, MuxSignal signal, int64_t time_ns,
                              int64_t *from_ns, int64_t *to_ns);

/* Maps the ticks of `wave` to times, from its START to its end. If `edges` is NULL, the ticks are
 * spread evenly. Otherwise each clock edge gets the time of the measured edge, because a clock may
 * pause or be stretched. Returns NULL if the numbers of edges differ. Unref the result. */
GArray *mux_knots_new(const GArray *edges, const MuxWaveform *wave, int64_t from_ns, int64_t to_ns);
int64_t mux_knots_get_time(const GArray *knots, uint32_t tick);

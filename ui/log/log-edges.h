/* Finds the times of a transaction's bits among the measured edges of a capture. In each function,
 * `edges` is an array of MuxMeasuredEdge, sorted by time. */
#pragma once

#include "formats/signals/waveform.h"

typedef enum { MUX_SCL, MUX_SDA, MUX_N_SIGNALS } MuxSignal;

/* Returns the index of the first edge after `time_ns`, or the number of edges if there is none. */
guint mux_edges_find_first_after(const GArray *edges, int64_t time_ns);
/* Finds the pulse of `signal` that contains `time_ns`. It returns the pulse's level, and sets
 * `from_ns` and `to_ns` to its start and end. Returns MUX_LEVEL_UNKNOWN if the capture does not
 * have both ends. */
MuxLevel mux_edges_find_pulse(const GArray *edges, MuxSignal signal, int64_t time_ns,
                              int64_t *from_ns, int64_t *to_ns);

/* Returns an array with the real time for ticks of the generated waveform `wave`, from its START to
 * its end. If `edges` is NULL, the ticks are spread evenly. Otherwise each clock edge of `wave`
 * gets the time of the matching measured edge, because a real clock may pause. Returns NULL if
 * `wave` and `edges` have different numbers of clock edges. Unref the result. */
GArray *mux_map_waveform_ticks_to_times(const GArray *edges, const MuxWaveform *wave,
                                        int64_t from_ns, int64_t to_ns);
int64_t mux_tick_map_get_time(const GArray *tick_times, uint32_t tick);

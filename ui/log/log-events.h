/* The events of a log, which can explain why a reading changed. An event is a group of writes (such
 * as a click or a preset), a change of a pin, or a marker. Reads and channel selections are not
 * events. The timeline shows the events' names above the plots. */
#pragma once

#include "log/log-pen.h"

#define MUX_EVENTS_PX 22

typedef struct MuxEvents MuxEvents;

/* Returns an empty list of events for `log`. `log` must live as long as the result. Free it. */
MuxEvents *mux_events_new(MuxLog *log);
void mux_events_free(MuxEvents *events);
/* Adds the events from the log's new rows, and removes those whose rows were dropped. Call it
 * before the functions below. */
void mux_events_update(MuxEvents *events);
/* Returns the last event that starts at or before `time_ns`, or NULL. It is valid until the next
 * update. */
const MuxTrackItem *mux_events_find(const MuxEvents *events, int64_t time_ns);
/* Returns a short description of the event. Free the result. */
char *mux_events_describe(const MuxEvents *events, const MuxTrackItem *event);
/* Draws the name of each event at `y`, with a vertical line below it. `crossings` (int64_t,
 * ascending) are the times at which a reading went outside its limits. The event just before each
 * crossing is drawn in red, and has priority if the names do not all fit. */
void mux_events_draw(const MuxEvents *events, const MuxPen *pen, const GArray *crossings, int y);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(MuxEvents, mux_events_free)

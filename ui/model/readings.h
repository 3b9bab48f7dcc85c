/* The readings that the window plots over time. They are the measurements of the shown devices, and
 * any other status field that is pinned. Their samples come from the rows of the shown log, so an
 * open recording has readings too.
 *
 * A field is pinned if the user has pinned it. It is also pinned if the board file gives it a
 * limit, unless the user has unpinned it. If an open file has no pinned field, all its measurements
 * are pinned.
 *
 * Signals (no arguments):
 *   "list-changed"   readings were added, removed, pinned or unpinned; "changed" follows
 *   "changed"        anything has changed, such as the samples */
#pragma once

#include "log/readings.h"
#include "log/series.h"
#include "model/preferences.h"
#include "model/reading-text.h"
#include "model/shown-devices.h"

#define MUX_TYPE_READINGS (mux_readings_get_type())
G_DECLARE_FINAL_TYPE(MuxReadings, mux_readings, MUX, READINGS, GObject)

/* The readings of one status field of one device. Only MuxReadings may change this struct. It is
 * valid until the next "list-changed" signal. */
typedef struct {
    /* the device; use only its name, labels and path, because its state is outdated */
    MuxDevice *device;
    const MuxField *field;
    char *title;           /* the title, with the user's labels, such as "rail · Current" */
    const MuxLimit *limit; /* or NULL */
    bool is_pinned;
    /* The samples. Their times are positions on the timeline, like `start_ns` in MuxRowInfo. Their
     * numbers are in the field's unit, as in MuxReading. */
    MuxSeries *series;
    /* The lowest and the highest reading since the user last reset them. Both are NAN while there
     * is no sample. */
    double minimum, maximum;
    double latest; /* the latest reading; NAN if there is none, or if it has no valid number */
    MuxReadingProblem doubt; /* what is wrong with the latest sample, if anything */
    int64_t latest_ns;
    /* true if the reading comes from the bench, but no sample has come for several polls */
    bool is_stale;
} MuxShownReading;

/* Creates the model of the readings. The arguments must live as long as the model. Unref it. */
MuxReadings *mux_readings_new(MuxShownDevices *devices, MuxOpenFile *file, MuxPoller *poller,
                              MuxPreferences *preferences);

/* Returns the pinned readings (a list of MuxShownReading), in the order of the devices and their
 * fields. The array is valid until "list-changed". */
const GPtrArray *mux_readings_get_pinned(MuxReadings *self);
/* Returns the reading for a status field of the device at `path`. Returns NULL if that field is not
 * a measurement and is not pinned. */
const MuxShownReading *mux_readings_find(MuxReadings *self, const MuxPath *path,
                                         const MuxField *field);
/* Returns the board's limit on a status field, or NULL. It is valid until "list-changed". */
const MuxLimit *mux_readings_find_limit(const MuxReadings *self, const MuxDevice *device,
                                        const MuxField *field);
/* Whether the samples come from the bench, and not from an open file. */
bool mux_readings_are_live(MuxReadings *self);
/* Pins or unpins a status field of `device`, and remembers that for the next start. */
void mux_readings_set_pinned(MuxReadings *self, const MuxDevice *device, const MuxField *field,
                             bool is_pinned);
/* Reads the status of the reading's device, because the user asked. Unlike a poll, this may change
 * a bus switch. */
void mux_readings_read_device_now(MuxReadings *self, const MuxShownReading *reading);
/* Resets the minimum and the maximum of each reading to its latest sample. The plots keep their
 * samples. */
void mux_readings_reset_extremes(MuxReadings *self);

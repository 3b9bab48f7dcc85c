/* The list of alarms. An alarm comes from a device's status, from a pin of the board, or from a
 * reading that was outside its limit for at least one sample. Each alarm stays in the list until
 * the user acknowledges it, even if its cause has ended.
 *
 * The signal "changed" is emitted when the list changes. */
#pragma once

#include "model/connection.h"

#define MUX_TYPE_ALARMS (mux_alarms_get_type())
G_DECLARE_FINAL_TYPE(MuxAlarms, mux_alarms, MUX, ALARMS, GObject)

typedef struct {
    /* For an alarm from a pin, the pin's name; the next three members are then NULL. For an alarm
     * from a chip, this is NULL. The name is never freed. */
    const char *pin;
    MuxDevice *device; /* the device at the time of the alarm */
    const MuxField *field;
    /* the alarm value; NULL if a limit was crossed, and then the next two members apply */
    const MuxValue *value;
    char *limit;     /* the limit from the board file, such as "at most 0.6 A" */
    double worst;    /* the reading that was furthest outside the limit */
    int64_t time_us; /* the time at which the alarm was first seen, in µs since 1970 */
    bool is_active;  /* true until a read shows that the alarm has ended */
    bool is_acknowledged;
    /* true if reading the alarm's flag has cleared it, and it has not been read again since */
    bool was_cleared;
} MuxAlarm;

/* Creates the list of alarms. `connection` must live as long as the result. Unref it. */
MuxAlarms *mux_alarms_new(MuxConnection *connection);
/* Returns the alarms that are active or not yet acknowledged, as an array of MuxAlarm, oldest
 * first. The array is valid until the next "changed" signal. */
const GArray *mux_alarms_get(MuxAlarms *self);
void mux_alarms_acknowledge(MuxAlarms *self);

/* The alarms that the bench's devices and the board's pins have reported, and the readings that
 * have crossed a limit of the board, if only for one sample. Each stays until the user acknowledges
 * it, even once it has passed.
 *
 * Signal "changed". */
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
    const MuxValue *value; /* NULL for a crossed limit, which uses the next two members instead */
    char *limit;           /* what the board allows: "at most 0.6 A" */
    double worst;          /* the number that was furthest outside, as in MuxReading */
    int64_t time_us;       /* when it was first read, since 1970 */
    bool is_active;        /* no later read has shown that the alarm has ended */
    bool is_acknowledged;
    bool was_cleared; /* the read cleared the alarm's flag, and the flag has not been read since */
} MuxAlarm;

/* `connection` must outlive it. Unref it. */
MuxAlarms *mux_alarms_new(MuxConnection *connection);
/* An array of MuxAlarm, oldest first: those that are active or not acknowledged. It is valid until
 * "changed".
 */
const GArray *mux_alarms_get(MuxAlarms *self);
void mux_alarms_acknowledge(MuxAlarms *self);

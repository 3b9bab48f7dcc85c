/* Extracts readings, such as a voltage or a current, from the bytes of a log entry. It works the
 * same for live, recorded and captured entries. These functions do no I/O. */
#pragma once

#include "log/entry.h"

/* Why a field that was read has no number. */
typedef enum {
    MUX_READING_KNOWN,
    MUX_READING_SCALE_UNSEEN, /* the field that scales this reading was neither written nor read */
    MUX_READING_SCALE_ZERO,   /* the field that scales this reading is 0 */
    MUX_READING_INVALID,      /* the field is not valid with the chip's present settings */
    MUX_READING_PARTIAL,      /* some of the field's registers were not read */
    MUX_READING_NOT_A_NUMBER, /* the code that was read is not one of the field's numbers */
} MuxReadingProblem;

/* One reading of a status field. It does not own what it points to, and is valid only during the
 * callback that receives it. */
typedef struct {
    MuxPath path;
    const char *device; /* the name that the user gave the chip, or NULL */
    const MuxChip *chip;
    const MuxField *field;
    int64_t time_ns; /* the time of the transaction */
    bool time_unknown;
    /* The reading, in the field's unit. For a field with named values, it is the code. It is NAN if
     * the reading has a problem. */
    double number;
    MuxReadingProblem doubt;
} MuxReading;

typedef void (*MuxReadingFunc)(const MuxReading *reading, void *data);

/* Calls `func` for each status field that `entry` has read, if its number can be computed. A field
 * in several registers is reported when the last of them is read. `entry->before` must be set. */
void mux_entry_find_readings(const MuxEntry *entry, MuxReadingFunc func, void *data);
/* Works like mux_entry_find_readings, but also gives the readings that have a problem and no
 * number. */
void mux_entry_find_readings_including_invalid(const MuxEntry *entry, MuxReadingFunc func,
                                               void *data);

/* Sets `number` to the status field's last reading in `state`: its amount, or the code of a named
 * value. */
MuxReadingProblem mux_state_get_reading(const MuxState *state, const MuxField *field,
                                        double *number);
/* Returns the reason why the field has no number, as a short text such as "calibration is 0". Free
 * the result. */
char *mux_reading_describe_problem(const MuxField *field, MuxReadingProblem doubt);
/* Appends a reading as a plain number, such as "0.43". It has no unit and no exponent, and does not
 * depend on the locale. */
void mux_reading_print_number(const MuxField *field, double number, GString *out);
/* Returns the field's unit, such as "V". Returns "" if it has none. */
const char *mux_reading_unit(const MuxField *field);
/* Whether the field is a status field that gives an amount with a unit, rather than a state or a
 * code. */
bool mux_field_is_measured(const MuxField *field);

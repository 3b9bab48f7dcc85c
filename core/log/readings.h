/* Extracts readings, such as a voltage or a current, from the bytes of a log entry. It works the
 * same for live, recorded and captured entries. These functions do no I/O. */
#pragma once

#include "log/entry.h"

/* Why a field that was read has no number. */
typedef enum {
    MUX_READING_KNOWN,
    MUX_READING_SCALE_UNSEEN, /* the field's divisor was neither written nor read */
    MUX_READING_SCALE_ZERO,   /* the field's divisor is 0 */
    MUX_READING_INVALID,      /* the chip's settings give the field no meaning */
    MUX_READING_PARTIAL,      /* some of the field's registers were not read */
    MUX_READING_NOT_A_NUMBER, /* a measured field has a code that stands for no amount */
} MuxReadingProblem;

/* A reading owns nothing, and is valid only during the call that it is passed to. */
typedef struct {
    MuxPath path;
    const char *device; /* the name that the user gave the chip, or NULL */
    const MuxChip *chip;
    const MuxField *field;
    int64_t time_ns; /* of the transaction */
    bool time_unknown;
    /* The amount in the field's unit. A field of named values gives its code. It is NAN if the
     * reading has a problem. */
    double number;
    MuxReadingProblem doubt;
} MuxReading;

typedef void (*MuxReadingFunc)(const MuxReading *reading, void *data);

/* Calls `func` for each status field that `entry` read and whose number is known. A field in
 * several registers counts when the last of them is read. `entry->before` must be set. */
void mux_entry_find_readings(const MuxEntry *entry, MuxReadingFunc func, void *data);
/* Works like mux_entry_find_readings, but also gives the readings that have a problem and no
 * number. */
void mux_entry_find_readings_including_invalid(const MuxEntry *entry, MuxReadingFunc func,
                                               void *data);

/* Sets `number` to the status field's last reading in `state`, as in a MuxReading. */
MuxReadingProblem mux_state_get_reading(const MuxState *state, const MuxField *field,
                                        double *number);
/* Returns why the field has no number, as a clause: "calibration is 0". Free the result. */
char *mux_reading_describe_problem(const MuxField *field, MuxReadingProblem doubt);
/* Appends a reading's number with no unit and no exponent, the same in every locale: "0.43". */
void mux_reading_print_number(const MuxField *field, double number, GString *out);
/* Returns "V", or "" if the field has no unit. */
const char *mux_reading_unit(const MuxField *field);
/* Whether the field is a status field that gives an amount with a unit, rather than a state or a
 * code. */
bool mux_field_is_measured(const MuxField *field);

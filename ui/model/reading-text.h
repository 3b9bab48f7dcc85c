/* The numbers of readings (see MuxReading), as the window shows and judges them. */
#pragma once

#include "board/board.h"

/* Returns a number of that field for people: "430.0 mA", or the label of a named value. NAN gives a
 * dash. Free the result. */
char *mux_readings_format(const MuxField *field, double number);
/* Whether a number of the limit's field is outside of the limit. It is false for NAN, and for a
 * NULL `limit`. */
bool mux_readings_is_outside_limit(const MuxLimit *limit, double number);

/* Formats readings for the window, and checks them against limits. */
#pragma once

#include "board/board.h"

/* Formats a reading of `field` for the user, such as "430.0 mA". For a named value it returns the
 * label, and for NAN a dash. Free the result. */
char *mux_readings_format(const MuxField *field, double number);
/* Whether the reading `number` is outside the limit. It returns false if `number` is NAN or `limit`
 * is NULL. */
bool mux_readings_is_outside_limit(const MuxLimit *limit, double number);

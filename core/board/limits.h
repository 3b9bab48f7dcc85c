/* Checks values against the limits in a board file. Both `verify` and the window's alarms use these
 * functions. */
#pragma once

#include "board/board.h"

/* Returns the limit on a status field of the device at `path`, or NULL. `field` may be from another
 * description of the same chip. */
const MuxLimit *mux_board_find_limit(const MuxBoard *board, const MuxPath *path,
                                     const MuxField *field);
/* Whether `amount`, in the field's unit, is between the limit's `min` and `max`. Do not use it for
 * a limit that has a `value`. */
bool mux_limit_allows_amount(const MuxLimit *limit, double amount);
/* Describes the limit, such as "from 8.5 V to 9.5 V", "at least 8.5 V" or "at most 9.5 V". If the
 * limit requires one `value`, it returns that value's label. Free the result. */
char *mux_limit_describe(const MuxLimit *limit);

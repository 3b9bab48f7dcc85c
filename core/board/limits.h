/* What a board's limits allow. Verification and the window's alarms both judge by this. Pure. */
#pragma once

#include "board/board.h"

/* Returns the limit on a status field of the device at `path`, or NULL. `field` may be from another
 * description of the same chip. */
const MuxLimit *mux_board_find_limit(const MuxBoard *board, const MuxPath *path,
                                     const MuxField *field);
/* Whether `amount`, in the field's unit, is inside a limit that has no `value`. */
bool mux_limit_allows_amount(const MuxLimit *limit, double amount);
/* Returns "from 8.5 V to 9.5 V", "at least 8.5 V" or "at most 9.5 V"; for a limit that has a
 * `value`, the label of that value. Free the result. */
char *mux_limit_describe(const MuxLimit *limit);

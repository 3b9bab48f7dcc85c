/* Shows the warning that chips have lost, or may have lost, their settings. */
#pragma once

#include "model/messages.h"

/* Updates the warning after the bench's devices (a list of MuxDevice) have changed from `before` to
 * `now`. The warning stays until every chip has its settings again, or until the user dismisses it.
 * Returns true if a read has just shown that a chip lost its settings. */
bool mux_update_lost_settings_warning(MuxMessages *messages, const GPtrArray *before,
                                      const GPtrArray *now);

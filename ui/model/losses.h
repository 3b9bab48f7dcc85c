/* The warning that chips have lost, or may have lost, what they were sent. */
#pragma once

#include "model/messages.h"

/* Brings the warning up to date, when the bench's list (of MuxDevice) has gone from `before` to
 * `now`. The warning stays until every chip has its settings again, or until the user dismisses it.
 * Returns whether a read has shown a new loss. */
bool mux_update_lost_settings_warning(MuxMessages *messages, const GPtrArray *before,
                                      const GPtrArray *now);

/* The patches that undo and redo a change. Pure. */
#pragma once

#include "chip/patch.h"

/* `patch` took a chip from `before` to `after`. Adds the old values of the fields that it changed
 * to `undo`, and their new values to `redo`. An old value that is unknown is left out. `given` is
 * what the user had sent before the change, or NULL. The undo restores a pin's level only if the
 * user had given that level. */
void mux_undo_build(const MuxPatch *patch, const MuxState *before, const MuxState *after,
                    const MuxPatch *given, MuxPatch *undo, MuxPatch *redo);

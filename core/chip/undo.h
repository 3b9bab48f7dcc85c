/* Builds the patches that undo and redo a change. These functions do no I/O. */
#pragma once

#include "chip/patch.h"

/* Fills `undo` and `redo` for a change in which `patch` took a chip from the state `before` to
 * `after`. `undo` gets the old values of the changed fields, where those are known. `redo` gets
 * their new values. `given` has the settings that the user had sent before the change, or is NULL.
 * A port pin's old level is restored only if it is in `given`. */
void mux_undo_build(const MuxPatch *patch, const MuxState *before, const MuxState *after,
                    const MuxPatch *given, MuxPatch *undo, MuxPatch *redo);

/* Decides the mark of each preset in the list: whether the chips match it now, or matched it until
 * a setting was changed. The marks come from comparing each preset with the chips' known state. So
 * they are right after a change from any program, an undo or a power cycle. */
#pragma once

#include "board/device.h"
#include "preset/library.h"

typedef enum {
    MUX_PRESET_NOT_LOADED,
    MUX_PRESET_LOADED,      /* the chips have all of the preset's settings, sent or read back */
    MUX_PRESET_UNCONFIRMED, /* the preset was loaded, but the chips may have lost its settings */
    MUX_PRESET_CHANGED,     /* the preset was loaded, but a setting has been changed since */
} MuxPresetMark;

typedef struct MuxPresetMarks MuxPresetMarks;

/* Free the result. */
MuxPresetMarks *mux_preset_marks_new(void);
void mux_preset_marks_free(MuxPresetMarks *marks);

/* Updates the mark of each preset in `items` (a list of MuxLibraryItem), by comparing it with
 * `devices` (a list of MuxDevice). If `is_connected` is false, `devices` have only the last known
 * states. A preset loses its mark when another preset is loaded into the same chips. */
void mux_preset_marks_update(MuxPresetMarks *marks, const GPtrArray *items,
                             const GPtrArray *devices, bool is_connected);
/* Forgets which presets were loaded. Call it when another adapter is opened. */
void mux_preset_marks_clear(MuxPresetMarks *marks);
/* Returns the mark of the preset in the file `path`, from the last update that included this
 * preset. */
MuxPresetMark mux_preset_marks_get(const MuxPresetMarks *marks, const char *path);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(MuxPresetMarks, mux_preset_marks_free)

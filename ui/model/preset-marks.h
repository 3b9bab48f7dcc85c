/* Marks the presets that the bench holds, and those that it held until a setting was changed. It
 * compares the presets with what is known of the chips, and does not follow events. So the marks
 * are right whoever made a change, and also after an undo or a power cycle. */
#pragma once

#include "board/device.h"
#include "preset/library.h"

typedef enum {
    MUX_PRESET_NOT_LOADED,
    MUX_PRESET_LOADED,      /* each setting was sent or read back */
    MUX_PRESET_UNCONFIRMED, /* the preset was loaded, but the chips may no longer hold it */
    MUX_PRESET_CHANGED,     /* the preset was loaded, and a setting differs now */
} MuxPresetMark;

typedef struct MuxPresetMarks MuxPresetMarks;

/* Free the result. */
MuxPresetMarks *mux_preset_marks_new(void);
void mux_preset_marks_free(MuxPresetMarks *marks);

/* Compares `items` (of MuxLibraryItem) with `devices` (of MuxDevice). Without `is_connected`,
 * `devices` are only the last that were known. A preset that another has replaced loses its mark.
 */
void mux_preset_marks_update(MuxPresetMarks *marks, const GPtrArray *items,
                             const GPtrArray *devices, bool is_connected);
/* Forgets which presets were loaded, as for another adapter. */
void mux_preset_marks_clear(MuxPresetMarks *marks);
/* Returns the mark of the preset in the file `path`, as of the last update that had it. */
MuxPresetMark mux_preset_marks_get(const MuxPresetMarks *marks, const char *path);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(MuxPresetMarks, mux_preset_marks_free)

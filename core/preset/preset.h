/* A board's settings under a name. It points into a catalog, which must outlive it.
 * docs/presets.md has the file format. */
#pragma once

#include "chip/catalog.h"
#include "chip/patch.h"
#include "i2c/path.h"

#define MUX_PRESET_FORMAT 3

typedef struct {
    const MuxChip *chip; /* with the parameters that the preset gives it */
    char *name;          /* the user's name for the device, or NULL */
    MuxSegment via;      /* the preset has each of these switches, before this device */
    int address;         /* -1 if the preset gives none */
    GHashTable *labels;  /* the id of an input or a route -> the user's name for it */
    MuxPatch *fields;    /* the fields that the preset names */
    /* Other devices of the preset are behind this bus switch, or behind one beside it, so it is set
     * to reach them. It then has an address, and keeps the fields that the preset does not name. */
    bool serves_devices;
    /* For each field, why mux_preset_add_state left it out, or NULL. Saved as a comment. */
    const char **left_out;
} MuxPresetDevice;

typedef struct {
    char *name;         /* never NULL: a file without one gives its own */
    char *note;         /* or NULL */
    GPtrArray *devices; /* of MuxPresetDevice */
    /* Sentences to show the user: one for each value that is not exactly as the file has it. */
    GPtrArray *load_notes;
} MuxPreset;

/* `note` may be NULL or empty. Free the result. */
MuxPreset *mux_preset_new(const char *name, const char *note);
/* Free the result. */
MuxPreset *mux_preset_copy(const MuxPreset *preset);
void mux_preset_free(MuxPreset *preset);

/* Adds a device that names no field. `name` may be NULL, and `via` NULL for the adapter's own
 * segment. Add a switch before the devices behind it. The preset owns the result. */
MuxPresetDevice *mux_preset_add(MuxPreset *preset, const MuxChip *chip, const char *name,
                                const MuxSegment *via, int address);
/* Likewise, with every field of `state` that is known and allowed, and optional registers only if
 * they are in use. It fails if nothing at all is known. `labels` may be NULL. */
MuxPresetDevice *mux_preset_add_state(MuxPreset *preset, const MuxChip *chip, const char *name,
                                      const MuxPath *path, const MuxState *state,
                                      GHashTable *labels, GError **error);
/* To tell the user after that: a line for what rests on assumption and one for what was left out.
 * NULL if there is neither. Free the result. */
char *mux_preset_describe_unconfirmed(const MuxPresetDevice *device, const MuxState *state);

/* `id` is an input's or a route's, as people type it. An empty `name` removes the label. */
bool mux_preset_set_label(MuxPresetDevice *device, const char *id, const char *name,
                          GError **error);
/* Its segment, with its own address or else the chip's first. */
MuxPath mux_preset_get_path(const MuxPresetDevice *device);
/* The one device that `which` means: a name, a chip's id, an address, a path or CHIP@PATH. */
MuxPresetDevice *mux_preset_find_device(const MuxPreset *preset, const char *which, GError **error);
/* Moves devices to other addresses; what is behind a switch moves with it. Each of `moves`, which
 * ends with NULL, is "ADDRESS" (for a preset of one chip), "CHIP@ADDRESS" or "OLD=NEW", where CHIP
 * and OLD are as for mux_preset_find_device. On failure nothing has changed. */
bool mux_preset_set_addresses(MuxPreset *preset, const char *const *moves, GError **error);
/* Puts the whole preset behind `via`, whose switches the bench must know. Such a preset is for
 * loading and comparing, not for saving or export. On failure nothing has changed. */
bool mux_preset_move_behind(MuxPreset *preset, const MuxSegment *via, GError **error);

/* What loading asks of a device. Fields that are not named take their power-on value, or with
 * `merge` stay as they are. Optional registers are left alone unless one of their fields is named.
 * Free the result. */
MuxPatch *mux_preset_get_patch(const MuxPresetDevice *device, bool merge);

/* The whole file is checked; "-" is standard input. Free the result. */
MuxPreset *mux_preset_load(const char *path, MuxCatalog *catalog, GError **error);
/* The same for a text. `path` is for messages, and for finding a description that the text names by
 * a relative path. */
MuxPreset *mux_preset_parse(const char *text, const char *path, MuxCatalog *catalog,
                            GError **error);

/* The name of a preset that has none: its file's, less the extension. Free the result. */
char *mux_preset_name_after_file(const char *path);

/* Tidy YAML in a stable order, in the oldest format that can hold it. `path` is where it will be
 * kept, or NULL. Free the result. */
char *mux_preset_format(const MuxPreset *preset, const char *path);
/* Atomic. Without `replace`, a file that is there gives MUX_ERROR_EXISTS. */
bool mux_preset_save(const MuxPreset *preset, const char *path, bool replace, GError **error);

/* The ids that can be labelled, inputs before routes, ending with NULL. Unref the result. */
GPtrArray *mux_preset_list_label_ids(const MuxChip *chip);
/* Of MuxSetting: the first prohibited combination that loading would make, or NULL. `why` gets the
 * description's reason, or NULL. Unref the result. */
GArray *mux_preset_find_prohibited(const MuxPresetDevice *device, const char **why);

/* `name` in lower-case ASCII letters and digits, and never empty. Free the result. */
char *mux_preset_make_slug(const char *name, char separator);

/* The switch at `level` on the way to `via`, or NULL if the preset does not have it. */
MuxPresetDevice *mux_preset_find_switch(const MuxPreset *preset, const MuxSegment *via,
                                        size_t level);
/* Fails if the device at `index` has the name of an earlier one, or would answer together with it.
 */
bool mux_preset_check_device(const MuxPreset *preset, size_t index, GError **error);
/* Returns "MAX4397 at 0x4a", with its name if it has one. Free the result. */
char *mux_preset_describe_device(const MuxPresetDevice *device);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(MuxPreset, mux_preset_free)

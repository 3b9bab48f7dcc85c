/* A board's settings under a name. It points into a catalog, which must outlive it.
 * docs/reference/presets.md has the file format. */
#pragma once

#include "chip/catalog.h"
#include "chip/patch.h"
#include "i2c/path.h"

#define MUX_PRESET_FORMAT 3

typedef struct {
    const MuxChip *chip; /* the chip type, with the parameters that the preset gives it */
    char *name;          /* the user's name for the device, or NULL */
    /* the switch channels that lead to the device; each switch comes earlier in the preset's
     * list */
    MuxSegment via;
    int address;        /* -1 if the preset gives none */
    GHashTable *labels; /* the id of an input or a route -> the user's name for it */
    MuxPatch *fields;   /* the fields that the preset names */
    /* True for a bus switch that is in the preset only so that other devices can be reached. Either
     * the devices are behind it, or it must be turned off because it is beside their switch. Such a
     * switch always has an address. Loading the preset does not reset its other fields. */
    bool serves_devices;
    /* For each field, why mux_preset_add_device_from_state left it out, or NULL. Saved as a
     * comment. */
    const char **left_out;
} MuxPresetDevice;

typedef struct {
    char *name;         /* never NULL; a preset with no name is named after its file */
    char *note;         /* or NULL */
    GPtrArray *devices; /* of MuxPresetDevice */
    /* Sentences to show the user: one for each value that loading had to adjust. */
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
/* Adds a device with every field of `state` that is known and allowed. Optional registers are
 * included only if they are in use. It fails if nothing is known. `labels` may be NULL. */
MuxPresetDevice *mux_preset_add_device_from_state(MuxPreset *preset, const MuxChip *chip,
                                                  const char *name, const MuxPath *path,
                                                  const MuxState *state, GHashTable *labels,
                                                  GError **error);
/* Returns a note for a device from mux_preset_add_device_from_state: one line for the assumed
 * values, and one for the fields that were left out. Returns NULL if there are neither. Free the
 * result. */
char *mux_preset_describe_assumed(const MuxPresetDevice *device, const MuxState *state);

/* `id` is an input's or a route's, as people type it. An empty `name` removes the label. */
bool mux_preset_set_label(MuxPresetDevice *device, const char *id, const char *name,
                          GError **error);
/* Returns the device's path. If the preset gives no address, it uses the chip's first address. */
MuxPath mux_preset_get_path(const MuxPresetDevice *device);
/* The one device that `which` means: a name, a chip's id, an address, a path or CHIP@PATH. */
MuxPresetDevice *mux_preset_find_device(const MuxPreset *preset, const char *which, GError **error);
/* Moves devices to other addresses; what is behind a switch moves with it. Each of `moves`, which
 * ends with NULL, is "ADDRESS" (for a preset of one chip), "CHIP@ADDRESS" or "OLD=NEW", where CHIP
 * and OLD are as for mux_preset_find_device. On failure nothing has changed. */
bool mux_preset_set_addresses(MuxPreset *preset, const char *const *moves, GError **error);
/* Puts the whole preset behind `via`, whose switches the bench must know. Such a preset is for
 * loading and comparing, not for saving or export. On failure nothing has changed. */
bool mux_preset_move_to_segment(MuxPreset *preset, const MuxSegment *via, GError **error);

/* Returns the patch that loading applies to a device. Fields that the preset does not name take
 * their power-on value, or with `merge` stay as they are. Optional registers are left alone unless
 * one of their fields is named. Free the result. */
MuxPatch *mux_preset_get_patch(const MuxPresetDevice *device, bool merge);

/* Reads and checks a preset file; "-" is standard input. Free the result. */
MuxPreset *mux_preset_load(const char *path, MuxCatalog *catalog, GError **error);
/* Parses and checks a preset's text. `path` is for messages, and for finding a description with a
 * relative path. Free the result. */
MuxPreset *mux_preset_parse(const char *text, const char *path, MuxCatalog *catalog,
                            GError **error);

/* Returns the file's name without its extension, for a preset that has no name. Free the result. */
char *mux_preset_make_name_from_file_name(const char *path);

/* Returns the preset as YAML in a stable order, in the oldest format that can hold it. `path` is
 * where it will be saved, or NULL. Free the result. */
char *mux_preset_format(const MuxPreset *preset, const char *path);
/* Saves the preset atomically. Without `replace`, an existing file gives MUX_ERROR_EXISTS. */
bool mux_preset_save(const MuxPreset *preset, const char *path, bool replace, GError **error);

/* The ids that can be labelled, inputs before routes, ending with NULL. Unref the result. */
GPtrArray *mux_preset_list_label_ids(const MuxChip *chip);
/* Returns the settings (of MuxSetting) of the first prohibited combination that loading would make,
 * or NULL. `why` gets the description's reason, or NULL. Unref the result. */
GArray *mux_preset_find_prohibited(const MuxPresetDevice *device, const char **why);

/* Returns `name` in lower-case ASCII letters and digits. The result is never empty. Free it. */
char *mux_preset_make_slug(const char *name, char separator);

/* The switch at `level` on the way to `via`, or NULL if the preset does not have it. */
MuxPresetDevice *mux_preset_find_switch(const MuxPreset *preset, const MuxSegment *via,
                                        size_t level);
/* Fails if the device at `index` has the name of an earlier one, or would answer together with it.
 */
bool mux_preset_check_name_and_address_are_unique(const MuxPreset *preset, size_t index,
                                                  GError **error);
/* Returns "MAX4397 at 0x4a", with its name if it has one. Free the result. */
char *mux_preset_describe_device(const MuxPresetDevice *device);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(MuxPreset, mux_preset_free)

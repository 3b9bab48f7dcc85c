/* A preset: the settings of some chips, saved under a name. It points to chips in a catalog, so
 * that catalog must live as long as the preset. docs/reference/presets.md has the file format. */
#pragma once

#include "chip/catalog.h"
#include "chip/patch.h"
#include "i2c/path.h"

#define MUX_PRESET_FORMAT 3

typedef struct {
    const MuxChip *chip; /* the chip type, with the parameters that the preset gives it */
    char *name;          /* the user's name for the device, or NULL */
    /* the bus switch channels that lead to the device; those switches come earlier in the preset */
    MuxSegment via;
    int address;        /* the device's address; -1 if the preset gives none */
    GHashTable *labels; /* the user's labels, by the id of an input or a route */
    MuxPatch *fields;   /* the fields that the preset names */
    /* True for a bus switch that the preset lists only in order to reach other devices. Either
     * those devices are behind this switch, or they are behind a neighbouring switch and this one
     * must be off. Such a switch always has an address. Loading the preset changes only its
     * channels. */
    bool serves_devices;
    /* For each field: the reason why it was left out of the preset, or NULL. The reason is saved as
     * a comment in the file. */
    const char **left_out;
} MuxPresetDevice;

typedef struct {
    char *name;         /* never NULL; a preset with no name is named after its file */
    char *note;         /* or NULL */
    GPtrArray *devices; /* of MuxPresetDevice */
    /* Notes for the user, one for each value that had to be rounded or adjusted during loading. */
    GPtrArray *load_notes;
} MuxPreset;

/* Returns an empty preset. `note` may be NULL or empty. Free the result. */
MuxPreset *mux_preset_new(const char *name, const char *note);
/* Free the result. */
MuxPreset *mux_preset_copy(const MuxPreset *preset);
void mux_preset_free(MuxPreset *preset);

/* Adds a device with no fields, and returns it. `name` may be NULL. `via` is NULL for the adapter's
 * own segment. Add a bus switch before the devices behind it. The preset owns the result. */
MuxPresetDevice *mux_preset_add(MuxPreset *preset, const MuxChip *chip, const char *name,
                                const MuxSegment *via, int address);
/* Adds a device with the field values in `state`. Unknown and prohibited values are left out, and
 * so are optional registers that are not in use. It fails if no value is known. `labels` may be
 * NULL. */
MuxPresetDevice *mux_preset_add_device_from_state(MuxPreset *preset, const MuxChip *chip,
                                                  const char *name, const MuxPath *path,
                                                  const MuxState *state, GHashTable *labels,
                                                  GError **error);
/* Returns a note for the user about a device from mux_preset_add_device_from_state. One line says
 * which values are only assumed, and another says which fields were left out. Returns NULL if there
 * is nothing to say. Free the result. */
char *mux_preset_describe_assumed(const MuxPresetDevice *device, const MuxState *state);

/* Sets the label of an input or a route to `name`. `id` may be in any spelling that users type. An
 * empty `name` removes the label. */
bool mux_preset_set_label(MuxPresetDevice *device, const char *id, const char *name,
                          GError **error);
/* Returns the device's path. If the preset gives no address, it uses the chip's first address. */
MuxPath mux_preset_get_path(const MuxPresetDevice *device);
/* Returns the preset's device that the text `which` names. The text is a name, a chip's id, an
 * address, a path or CHIP@PATH. It fails unless exactly one device matches. */
MuxPresetDevice *mux_preset_find_device(const MuxPreset *preset, const char *which, GError **error);
/* Moves devices to other addresses. The devices behind a bus switch move with it. Each of `moves`
 * is "ADDRESS" (if the preset has one chip), "CHIP@ADDRESS" or "OLD=NEW". CHIP and OLD are texts
 * for mux_preset_find_device. `moves` ends with NULL. After a failure, the preset is unchanged. */
bool mux_preset_set_addresses(MuxPreset *preset, const char *const *moves, GError **error);
/* Moves all of the preset's devices behind the bus switch channels `via`. Those switches are not
 * added to the preset, so it can then be loaded and compared, but not saved or exported. After a
 * failure, the preset is unchanged. */
bool mux_preset_move_to_segment(MuxPreset *preset, const MuxSegment *via, GError **error);

/* Returns the patch that loading the preset applies to this device. Fields that the preset does not
 * name get their power-on values, unless `merge` is set. Optional registers are included only if
 * the preset names one of their fields. Free the result. */
MuxPatch *mux_preset_get_patch(const MuxPresetDevice *device, bool merge);

/* Reads and checks a preset file; "-" is standard input. Free the result. */
MuxPreset *mux_preset_load(const char *path, MuxCatalog *catalog, GError **error);
/* Parses and checks a preset's text. `path` is for messages, and for finding a description with a
 * relative path. Free the result. */
MuxPreset *mux_preset_parse(const char *text, const char *path, MuxCatalog *catalog,
                            GError **error);

/* Returns the file's name without its extension, for a preset that has no name. Free the result. */
char *mux_preset_make_name_from_file_name(const char *path);

/* Returns the preset as YAML text. It uses the oldest file format that supports the preset's
 * content, and always the same order. `path` is where the text will be saved, or NULL. Free the
 * result. */
char *mux_preset_format(const MuxPreset *preset, const char *path);
/* Saves the preset atomically. Without `replace`, an existing file gives MUX_ERROR_EXISTS. */
bool mux_preset_save(const MuxPreset *preset, const char *path, bool replace, GError **error);

/* Returns the ids that can have a label: first the inputs, and then the routes. The list ends with
 * NULL. Unref the result. */
GPtrArray *mux_preset_list_label_ids(const MuxChip *chip);
/* Checks whether loading the preset would put this device into a prohibited state. If so, it
 * returns the prohibited settings (a list of MuxSetting), and sets `why` to the description's
 * reason. Otherwise it returns NULL. Unref the result. */
GArray *mux_preset_find_prohibited(const MuxPresetDevice *device, const char **why);

/* Returns a form of `name` for a file name or an identifier, with only lower-case ASCII letters,
 * digits and `separator`. The result is never empty. Free it. */
char *mux_preset_make_file_safe_name(const char *name, char separator);

/* Returns the preset's bus switch number `level` on the way to `via`, or NULL if the preset does
 * not have it. */
MuxPresetDevice *mux_preset_find_switch(const MuxPreset *preset, const MuxSegment *via,
                                        size_t level);
/* Fails if the device at `index` has the same name as an earlier device, or would answer at the
 * same address at the same time. */
bool mux_preset_check_name_and_address_are_unique(const MuxPreset *preset, size_t index,
                                                  GError **error);
/* Returns "MAX4397 at 0x4a", with its name if it has one. Free the result. */
char *mux_preset_describe_device(const MuxPresetDevice *device);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(MuxPreset, mux_preset_free)

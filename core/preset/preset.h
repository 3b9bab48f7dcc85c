/* A board's settings under a name. It points into a catalog, which must outlive it.
 * docs/presets.md has the file format. */
#pragma once

#include "bench/bench.h"

#define MUX_PRESET_FORMAT 1

typedef struct {
    const MuxChip *chip;
    int address;             /* -1 if the preset gives none */
    GHashTable *labels;      /* the id of an input or a route -> the user's name for it */
    const MuxValue **values; /* one for each of the chip's fields; NULL if it is not named */
    /* For each field, why mux_preset_add_known left it out, or NULL. Saved as a comment. */
    const char **left_out;
} MuxPresetDevice;

typedef struct {
    char *name;         /* never NULL: a file without one gives its own */
    char *note;         /* or NULL */
    GPtrArray *devices; /* of MuxPresetDevice */
} MuxPreset;

/* `note` may be NULL or empty. */
MuxPreset *mux_preset_new(const char *name, const char *note);
MuxPreset *mux_preset_copy(const MuxPreset *preset);
void mux_preset_free(MuxPreset *preset);

/* Adds a device that names no field. The preset owns it. */
MuxPresetDevice *mux_preset_add(MuxPreset *preset, const MuxChip *chip, int address);
/* Adds a device with every field that is known and allowed, and optional registers only if they
 * are in use. It fails if nothing at all is known. `labels` may be NULL. */
MuxPresetDevice *mux_preset_add_known(MuxPreset *preset, const MuxDevice *known, GHashTable *labels,
                                      GError **error);
/* To tell the user after that: a line for what rests on assumption and one for what was left out.
 * NULL if there is neither. Free the result. */
char *mux_preset_describe_doubts(const MuxPresetDevice *device, const MuxState *known);

/* `id` is an input's or a route's, as people type it. An empty `name` removes the label. */
bool mux_preset_set_label(MuxPresetDevice *device, const char *id, const char *name,
                          GError **error);
/* Its own address, or else the chip's first. */
uint8_t mux_preset_get_address(const MuxPresetDevice *device);
/* The one device that `which` names, by its chip's id or by its address. */
MuxPresetDevice *mux_preset_find_device(const MuxPreset *preset, const char *which, GError **error);
/* Moves devices to other addresses. Each of `aims`, which ends with NULL, is "ADDRESS" (for a
 * preset of one chip), "CHIP@ADDRESS" or "OLD=NEW". On failure nothing has changed. */
bool mux_preset_aim(MuxPreset *preset, const char *const *aims, GError **error);

/* Fields that are not named take their power-on value, or with `merge` stay as they are. Optional
 * registers are left alone unless one of their fields is named. */
void mux_preset_get_wanted(const MuxPresetDevice *device, bool merge, MuxWanted *wanted);
/* Adds the chips that `bench` lacks, and returns a MuxChange for each device, in order, for
 * mux_bench_apply. A device with no address goes to the bench's chip of its kind, if there is one.
 * Nothing goes on the wire, and on failure the bench is as it was. Unref the result. */
GArray *mux_preset_join(const MuxPreset *preset, MuxBench *bench, bool merge, GError **error);

/* The whole file is checked; "-" is standard input. */
MuxPreset *mux_preset_load(const char *path, MuxCatalog *catalog, GError **error);
/* `path` is for messages, and for finding a description that the text names by a relative path. */
MuxPreset *mux_preset_parse(const char *text, const char *path, MuxCatalog *catalog,
                            GError **error);

/* The name of a preset that has none: its file's, less the extension. Free the result. */
char *mux_preset_name_after_file(const char *path);

/* Tidy YAML in a stable order. `path` is where it will be kept, or NULL. Free the result. */
char *mux_preset_format(const MuxPreset *preset, const char *path);
/* Atomic. Without `replace`, a file that is there gives MUX_ERROR_EXISTS. */
bool mux_preset_save(const MuxPreset *preset, const char *path, bool replace, GError **error);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(MuxPreset, mux_preset_free)

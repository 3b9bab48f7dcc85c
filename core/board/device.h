/* A snapshot of one chip on a bench: its type, its path and its state. A shared device is never
 * changed, so any thread may read it. */
#pragma once

#include "chip/catalog.h"
#include "chip/patch.h"
#include "i2c/path.h"

typedef struct {
    /* The user's name for the device, or else "CHIP@PATH". Both are valid as a CHIP argument. */
    char *name;
    bool is_named; /* the user chose `name` */
    const MuxChip *chip;
    MuxPath path;
    GHashTable *labels; /* the user's labels, by the id of an input or a route; never NULL */
    MuxState *state;
    /* A read showed that the chip no longer holds what was sent. The chip lost power, or another
     * controller wrote to it. mux_bench_resend_settings restores the settings. */
    bool lost_state;
    /* True if this chip may have lost its settings: it cannot be read, and another chip on the
     * board has shown a power loss since this one was written. */
    bool may_have_lost_state;
    /* If the chip is powered off or in reset because of a pin: that pin's name. Otherwise NULL.
     * This is also set if the pin acts on a bus switch that leads to the chip. Do not free the
     * text. */
    const char *held_by;
    bool is_unpowered; /* true if the pin `held_by` cuts the power; false if it is a reset pin */
} MuxDevice;

/* Returns a device with no labels and an unknown state. `name` may be NULL. Unref it. */
MuxDevice *mux_device_new(const char *name, const MuxChip *chip, const MuxPath *path);
/* Returns a copy, which the caller may change before sharing it. Unref it. */
MuxDevice *mux_device_copy(const MuxDevice *device);
/* Returns a copy of the device that uses another description of its chip. Unref it. */
MuxDevice *mux_device_copy_with_description(const MuxDevice *device, const MuxChip *chip);
MuxDevice *mux_device_ref(MuxDevice *device);
void mux_device_unref(MuxDevice *device);
/* Sets the device's name. NULL gives it the name "CHIP@PATH". Use it only before the device is
 * shared. */
void mux_device_set_name(MuxDevice *device, const char *name);
/* Whether both are the same chip type (by id) at the same path. */
bool mux_device_is_same(const MuxDevice *a, const MuxDevice *b);
/* Whether the two chips share an address, and no bus switch can separate them. */
bool mux_chips_collide(const MuxChip *a, const MuxPath *a_path, const MuxChip *b,
                       const MuxPath *b_path);
/* Whether the device would answer a transaction for `path`, if the bus switch channels that lead to
 * the device are on. */
bool mux_device_answers_at(const MuxDevice *device, const MuxPath *path);
/* Returns "MAX4397 at 0x4a", with the user's name if it has one. Free the result. */
char *mux_device_describe(const MuxDevice *device);

/* Returns an empty array for devices. The array unrefs its items. */
GPtrArray *mux_devices_new(void);
/* Returns a copy of each device, for the caller to change. `devices` may be NULL. Unref it. */
GPtrArray *mux_devices_copy(const GPtrArray *devices);
/* The device at `path`, or NULL. */
MuxDevice *mux_devices_find(const GPtrArray *devices, const MuxPath *path);
/* Sorts the devices in the order of the bus tree; see mux_path_compare. */
void mux_devices_sort(GPtrArray *devices);
/* Returns an empty hash table for labels. The table frees its keys and values. */
GHashTable *mux_labels_new(void);

/* Parses "CHIP[@PATH]", and returns the chip type. It sets `place` to the start of PATH within
 * `text`, or to NULL if there is none. */
const MuxChip *mux_parse_chip_at_path(MuxCatalog *catalog, const char *text, const char **place,
                                      GError **error);
/* Returns a text that identifies this chip type to another program. The text is the chip's id, or
 * the file name of a user's description, followed by any parameter values. Do not free it. */
const char *mux_chip_get_id_with_parameters(const MuxChip *chip);
/* Returns the newest description of the chip with this id. `path` is the user's description file,
 * or NULL. If that file has gone, only the id is used. */
const MuxChip *mux_catalog_find_by_id_or_file(MuxCatalog *catalog, const char *id, const char *path,
                                              GError **error);

/* Returns the latest version of the chip's description, in case its file was edited. The result has
 * the same parameters as `chip`. */
const MuxChip *mux_catalog_get_newest(MuxCatalog *catalog, const MuxChip *chip);

/* The changes that are requested for one device. */
typedef struct {
    MuxDevice *device;
    MuxPatch *patch;    /* for `device->chip` */
    GHashTable *labels; /* labels to give the device after the patch is written; or NULL */
} MuxChange;

/* Returns an empty array for MuxChange pointers. The array frees its items. */
GPtrArray *mux_changes_new(void);
/* Adds a change to the array. The change has a reference to `device` and a copy of `patch`. A NULL
 * `patch` means an empty patch. */
MuxChange *mux_changes_add(GPtrArray *changes, MuxDevice *device, const MuxPatch *patch);
/* Records how to undo and redo a change. `patch` has changed the chip from the state `before` to
 * the state in `device`. If any field changed, `undo` gets a change with the old values, and `redo`
 * one with the new values. `given` has the settings that the chip had been sent earlier, or is
 * NULL. */
void mux_changes_add_undo_and_redo(GPtrArray *undo, GPtrArray *redo, const MuxDevice *device,
                                   const MuxPatch *patch, const MuxState *before,
                                   const MuxPatch *given);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(MuxDevice, mux_device_unref)

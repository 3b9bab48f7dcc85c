/* Functions for a list of MuxChange that has at most one change for each device. */
#pragma once

#include "board/device.h"

/* Returns the device in `devices` with the same chip type and path as `device`, or NULL. */
MuxDevice *mux_devices_find_same(const GPtrArray *devices, const MuxDevice *device);
/* Returns the device in `devices` that has the path of `device` but is another chip; or NULL. */
MuxDevice *mux_devices_find_other_chip_at_path(const GPtrArray *devices, const MuxDevice *device);

/* Returns the change for `device`, or NULL. `changes` may be NULL. */
MuxChange *mux_changes_find(const GPtrArray *changes, const MuxDevice *device);
/* Merges a copy of `later` into `changes`. */
void mux_changes_merge(GPtrArray *changes, const GPtrArray *later);
void mux_changes_remove(GPtrArray *changes, const MuxDevice *device);
/* Returns a copy of the changes that refers to the current `devices` (which may be NULL). Each
 * patch is converted to its device's current description. A patch that cannot be converted is left
 * out. Unref the result. */
GPtrArray *mux_changes_copy_for_current_devices(const GPtrArray *changes, const GPtrArray *devices);
/* Returns "MAX4397 at 0x4a and MM1630 at 0x49". Free the result. */
char *mux_changes_name_devices(const GPtrArray *changes);

typedef struct {
    const MuxField *field;
    const MuxValue *before, *after; /* the old and the new value; NULL if unknown */
} MuxFieldChange;

/* Returns the fields that the change gives a new value, as an array of MuxFieldChange. Unref the
 * result. */
GArray *mux_change_list_fields(const MuxChange *change);
/* Returns the total number of fields that `changes` set. */
size_t mux_changes_count_fields(const GPtrArray *changes);

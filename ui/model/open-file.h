/* A recording that is shown. It is read on a thread of its own, and touches no bus.
 *
 * Properties: "path" (string; NULL while none is open); "reading" (boolean); "progress" (double,
 * from 0 to 1).
 * Signal "changed": the log was replaced, or reading has ended. */
#pragma once

#include "bench/bench.h"
#include "log/store.h"
#include "model/messages.h"

#define MUX_TYPE_OPEN_FILE (mux_open_file_get_type())
G_DECLARE_FINAL_TYPE(MuxOpenFile, mux_open_file, MUX, OPEN_FILE, GObject)

/* `catalog` must outlive it. Before the last unref, close it and wait until it is idle. */
MuxOpenFile *mux_open_file_new(MuxCatalog *catalog, MuxMessages *messages);
/* Opens the file. Its rows are explained with `devices`, unless the file is a log that names its
 * own chips. */
void mux_open_file_open(MuxOpenFile *self, const char *path, const GPtrArray *devices);
void mux_open_file_close(MuxOpenFile *self);
/* Stops reading, and keeps the rows so far. */
void mux_open_file_cancel(MuxOpenFile *self);
bool mux_open_file_is_idle(MuxOpenFile *self);

/* Each of these reads the file again. */

/* Takes `scl`, `sda`, `bus`, `address_bits` and `glitch_ns` from `choices`. */
void mux_open_file_set_read_options(MuxOpenFile *self, const MuxReadOptions *choices);
/* The device replaces any other device at its path. */
void mux_open_file_add_device(MuxOpenFile *self, MuxDevice *device);
void mux_open_file_remove_device(MuxOpenFile *self, const MuxDevice *device);

/* The results of these functions are valid until the next "changed" signal. */

/* These give whether the file's format has reading options, and the options that the user has
 * chosen. */
bool mux_open_file_has_read_options(MuxOpenFile *self);
const MuxReadOptions *mux_open_file_get_read_options(MuxOpenFile *self);
const char *mux_open_file_get_path(MuxOpenFile *self);
/* NULL while none is open. */
MuxLog *mux_open_file_get_log(MuxOpenFile *self);
/* Both results are empty until reading has ended. The devices are those that the file addresses, in
 * their final state. */
const MuxFileInfo *mux_open_file_get_info(MuxOpenFile *self);
const GPtrArray *mux_open_file_get_devices(MuxOpenFile *self);

/* Any thread that reads a recording may call these two functions. */

/* Whether the file is a log that names its own chips, so that the bench's devices are not needed.
 */
bool mux_file_names_its_chips(const char *path);
/* Returns a copy of the device with an unknown state, because the chip's state at the start of a
 * recording is not known. Unref the result. */
MuxDevice *mux_device_copy_with_unknown_state(const MuxDevice *device);

/* The recording that the user has opened. It is read on a separate thread, and does not use the
 * bus.
 *
 * Properties:
 *   "path"       the file's path; NULL while no file is open
 *   "reading"    true while the file is being read
 *   "progress"   how much of the file has been read, from 0 to 1
 *
 * The signal "changed" is emitted when the log is replaced, and when reading has ended. */
#pragma once

#include "bench/bench.h"
#include "log/store.h"
#include "model/messages.h"

#define MUX_TYPE_OPEN_FILE (mux_open_file_get_type())
G_DECLARE_FINAL_TYPE(MuxOpenFile, mux_open_file, MUX, OPEN_FILE, GObject)

/* Creates the model, with no file open. `catalog` must live as long as the model. Before the last
 * unref, close the file and wait until the model is idle. */
MuxOpenFile *mux_open_file_new(MuxCatalog *catalog, MuxMessages *messages);
/* Opens a recording. Its rows are decoded with `devices`, unless the file is a muxbench log, which
 * names its own chips. */
void mux_open_file_open(MuxOpenFile *self, const char *path, const GPtrArray *devices);
void mux_open_file_close(MuxOpenFile *self);
/* Stops reading, and keeps the rows so far. */
void mux_open_file_cancel(MuxOpenFile *self);
bool mux_open_file_is_idle(MuxOpenFile *self);

/* Each function below changes a setting, and then reads the file again. */

/* Sets the reading options. It uses only the members `scl`, `sda`, `bus`, `address_bits` and
 * `glitch_ns` of `choices`. */
void mux_open_file_set_read_options(MuxOpenFile *self, const MuxReadOptions *choices);
/* Adds a device with which to decode the file. It replaces any other device at the same path. */
void mux_open_file_add_device(MuxOpenFile *self, MuxDevice *device);
void mux_open_file_remove_device(MuxOpenFile *self, const MuxDevice *device);

/* The results of these functions are valid until the next "changed" signal. */

/* The first function says whether the file's format has any reading options. The second returns the
 * options that the user has chosen. */
bool mux_open_file_has_read_options(MuxOpenFile *self);
const MuxReadOptions *mux_open_file_get_read_options(MuxOpenFile *self);
const char *mux_open_file_get_path(MuxOpenFile *self);
/* Returns the log with the file's rows, or NULL if no file is open. */
MuxLog *mux_open_file_get_log(MuxOpenFile *self);
/* These return the facts about the file, and the devices that it addresses, with their final
 * states. Both results are empty until reading has ended. */
const MuxFileInfo *mux_open_file_get_info(MuxOpenFile *self);
const GPtrArray *mux_open_file_get_devices(MuxOpenFile *self);

/* Any thread that reads a recording may call these two functions. */

/* Whether the file is a log that names its own chips, so that the bench's devices are not needed.
 */
bool mux_file_names_its_chips(const char *path);
/* Returns a copy of the device with an unknown state, because the chip's state at the start of a
 * recording is not known. Unref the result. */
MuxDevice *mux_device_copy_with_unknown_state(const MuxDevice *device);

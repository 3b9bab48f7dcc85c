/* Keeps the bench's log. It can also record each new row to a file, and export rows.
 *
 * The property "path" is the file that is being recorded to, or NULL. */
#pragma once

#include "log/store.h"
#include "model/connection.h"

#define MUX_TYPE_RECORDER (mux_recorder_get_type())
G_DECLARE_FINAL_TYPE(MuxRecorder, mux_recorder, MUX, RECORDER, GObject)

/* Creates the recorder. Before the last unref, stop recording and wait until the recorder is
 * idle. */
MuxRecorder *mux_recorder_new(MuxConnection *connection);
/* These return the live log, and the path of the file that is being recorded. The recorder owns
 * both. */
MuxLog *mux_recorder_get_log(MuxRecorder *self);
const char *mux_recorder_get_path(MuxRecorder *self);
void mux_recorder_add_marker(MuxRecorder *self, const char *note);

/* Starts recording to the file `path`, or stops recording if `path` is NULL. This function and the
 * next two replace an existing file, so ask the user first. */
void mux_recorder_record(MuxRecorder *self, const char *path);
/* Exports `rows` to the file `path`, on another thread. It takes ownership of `rows`. */
void mux_recorder_export(MuxRecorder *self, MuxLogSnapshot *rows, const char *path);
/* Exports the measurements in `rows` to the CSV file `path`, on another thread. It takes ownership
 * of `rows`. */
void mux_recorder_export_readings(MuxRecorder *self, MuxLogSnapshot *rows, const char *path);
/* Whether every export has ended. */
bool mux_recorder_is_idle(MuxRecorder *self);

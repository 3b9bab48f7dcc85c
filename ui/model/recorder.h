/* The bench's log, and its way to the disk: recording each new row, and exporting rows.
 *
 * Property "path" (string): the file that is being recorded to, or NULL. */
#pragma once

#include "log/store.h"
#include "model/connection.h"

#define MUX_TYPE_RECORDER (mux_recorder_get_type())
G_DECLARE_FINAL_TYPE(MuxRecorder, mux_recorder, MUX, RECORDER, GObject)

/* Before the last unref, stop recording and wait until it is idle. */
MuxRecorder *mux_recorder_new(MuxConnection *connection);
/* These return the live log, and the path of the file that is being recorded. The recorder owns
 * both. */
MuxLog *mux_recorder_get_log(MuxRecorder *self);
const char *mux_recorder_get_path(MuxRecorder *self);
void mux_recorder_add_marker(MuxRecorder *self, const char *note);

/* These three functions replace an existing file, so ask the user first. A NULL `path` stops the
 * recording. */
void mux_recorder_record(MuxRecorder *self, const char *path);
/* Takes `rows`, and writes them on another thread. */
void mux_recorder_export(MuxRecorder *self, MuxLogSnapshot *rows, const char *path);
/* Takes `rows`, and writes the measured readings in them as CSV, on another thread. */
void mux_recorder_export_readings(MuxRecorder *self, MuxLogSnapshot *rows, const char *path);
/* Whether every export has ended. */
bool mux_recorder_is_idle(MuxRecorder *self);

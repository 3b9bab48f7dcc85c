/* What the window has read of one memory, and its jobs on that memory, one at a time. The bench
 * keeps no contents, so this model forgets them as soon as anything else may have written to the
 * chip. The signal "changed" is for the contents, the outcome and the busy state. There is also
 * "progress-changed". */
#pragma once

#include "bench/memory.h"
#include "model/commands.h"
#include "model/device-model.h"
#include "model/editor.h"

#define MUX_TYPE_MEMORY_MODEL (mux_memory_model_get_type())
G_DECLARE_FINAL_TYPE(MuxMemoryModel, mux_memory_model, MUX, MEMORY_MODEL, GObject)

/* Gives `device` a memory model, which it then owns. */
void mux_memory_model_attach(MuxDeviceModel *device, MuxConnection *connection, MuxEditor *editor);
/* Returns the memory model of `device`, which owns it. Use it only while the device is a memory. */
MuxMemoryModel *mux_memory_model_find(MuxDeviceModel *device);

/* Returns the cell's value, or -1 if it is not known. While a past moment is shown, no cell is
 * known. */
int mux_memory_model_get_cell(MuxMemoryModel *self, size_t cell);
/* How the last job ended, in the window's words; or NULL. It is valid until "changed". */
const char *mux_memory_model_get_outcome(MuxMemoryModel *self, bool *is_failure);
bool mux_memory_model_is_busy(MuxMemoryModel *self);
/* Returns the progress. Its `total` is 0 until the bench has reported any. */
MuxProgress mux_memory_model_get_progress(MuxMemoryModel *self);
/* Whether a job can start now. The calls below do nothing otherwise. */
bool mux_memory_model_can_start(MuxMemoryModel *self);

/* Reads all cells. If `path` is not NULL, it then saves them there, in place of any other file. */
void mux_memory_model_start_reading(MuxMemoryModel *self, const char *path);
/* Makes a dry run of mux_bench_program_memory. `func` gets the MuxProgramming or the failure.
 * Returns whether it has started. */
bool mux_memory_model_compare(MuxMemoryModel *self, uint32_t offset, GBytes *data,
                              MuxResultFunc func, void *owner, GError **error);
/* Starts mux_bench_program_memory. It fails at once if the window may not write now. */
bool mux_memory_model_program(MuxMemoryModel *self, uint32_t offset, GBytes *data, GError **error);
/* Stops the job between two transactions. */
void mux_memory_model_stop(MuxMemoryModel *self);

/* Whether any memory on the connection is being programmed, or waits for that. */
bool mux_memory_jobs_include_programming(MuxConnection *connection);
/* Stops the job of each memory on the connection. */
void mux_memory_jobs_stop(MuxConnection *connection);

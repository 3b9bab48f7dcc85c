/* The window's model of one memory chip. It has the bytes that were read, and runs the jobs that
 * read or program the chip, one at a time. It forgets the bytes as soon as anything else may have
 * written to the chip. It emits "changed" when the bytes, the last result or the busy state change.
 * It also emits "progress-changed". */
#pragma once

#include "bench/memory.h"
#include "model/commands.h"
#include "model/device-model.h"
#include "model/editor.h"

#define MUX_TYPE_MEMORY_MODEL (mux_memory_model_get_type())
G_DECLARE_FINAL_TYPE(MuxMemoryModel, mux_memory_model, MUX, MEMORY_MODEL, GObject)

/* Creates a memory model for `device`. The device's model owns it. */
void mux_memory_model_attach(MuxDeviceModel *device, MuxConnection *connection, MuxEditor *editor);
/* Returns the memory model of `device`. Call it only while the device is a memory. The device's
 * model owns the result. */
MuxMemoryModel *mux_memory_model_find(MuxDeviceModel *device);

/* Returns the cell's value, or -1 if it is unknown. While the window shows an earlier moment, all
 * cells are unknown. */
int mux_memory_model_get_cell(MuxMemoryModel *self, size_t cell);
/* Returns a text for the user about the result of the last job, or NULL. It sets `is_failure` if
 * that job failed. The text is valid until the next "changed" signal. */
const char *mux_memory_model_get_outcome(MuxMemoryModel *self, bool *is_failure);
bool mux_memory_model_is_busy(MuxMemoryModel *self);
/* Returns the progress. Its `total` is 0 until the bench has reported any. */
MuxProgress mux_memory_model_get_progress(MuxMemoryModel *self);
/* Whether a job can start now. If not, the functions below do nothing. */
bool mux_memory_model_can_start(MuxMemoryModel *self);

/* Starts reading all cells. If `path` is not NULL, the bytes are then saved in that file, which is
 * replaced if it exists. */
void mux_memory_model_start_reading(MuxMemoryModel *self, const char *path);
/* Starts comparing `data` with the memory, as a dry run of mux_bench_program_memory. `func` gets
 * the MuxProgramResult or the failure. Returns whether the job has started. */
bool mux_memory_model_compare(MuxMemoryModel *self, uint32_t offset, GBytes *data,
                              MuxResultFunc func, void *owner, GError **error);
/* Starts programming the memory with mux_bench_program_memory. It fails at once if the window is
 * not allowed to write at the moment. */
bool mux_memory_model_program(MuxMemoryModel *self, uint32_t offset, GBytes *data, GError **error);
/* Stops the job between two transactions. */
void mux_memory_model_stop(MuxMemoryModel *self);

/* Whether a job that programs a memory is running or queued on the connection. */
bool mux_memory_jobs_include_programming(MuxConnection *connection);
/* Stops the job of each memory on the connection. */
void mux_memory_jobs_stop(MuxConnection *connection);

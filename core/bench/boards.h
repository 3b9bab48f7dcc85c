/* The calls of the bench for a whole board: its file, pins, routes and sequences. The rules of
 * bench.h apply to them too. */
#pragma once

#include "bench/bench.h"

/* Opens the board file at `path` for this adapter. The board stays open until it is closed or
 * replaced. Nothing is written, and no pin is driven. If another program holds the adapter with a
 * different board, the call fails unless `replace` is set. If the file is edited, the next call
 * loads it again. */
bool mux_bench_open_board(MuxBench *bench, const char *path, bool replace, GError **error);
/* Closes the board file. The bench then uses the adapter's own list of devices again. No pin is
 * changed. */
bool mux_bench_close_board(MuxBench *bench, GError **error);
/* Returns the board and the known state of its pins. It sends nothing on the bus. Free the
 * result. */
MuxBoardView *mux_bench_get_board(MuxBench *bench, GError **error);

/* Reads the levels of the pins, and returns an updated view of the board. With `is_poll`, only the
 * adapter's pins are read. The pins of a port expander are already read when that chip's status is
 * polled. Free the result. */
MuxBoardView *mux_bench_read_pins(MuxBench *bench, bool is_poll, GError **error);
/* Sets pins, in the given order. `settings` ends with NULL, and each is "NAME=on" or "NAME=off".
 * With no board file, each is like "C5=low", "C5=high" or "C5=input". Turning on an exclusive pin
 * fails if another pin of its group would stay on. Otherwise the other pins go off first, and the
 * pin goes on after the group's waiting time. */
bool mux_bench_set_pins(MuxBench *bench, const char *const *settings, GError **error);
/* Stops driving all pins of the adapter. The chips that those pins controlled then have an unknown
 * state. Call this before listening, which is refused while any pin is driven. */
bool mux_bench_release_pins(MuxBench *bench, GError **error);

/* Makes routes across the board, as one change. `routes` has texts of the form "OUTPUT=INPUT", and
 * ends with NULL. The function first reads the chips that carry signals; with an empty `routes` it
 * does nothing more. `flags` may have MUX_APPLY_DRY_RUN and MUX_APPLY_FORCE. If `devices` is not
 * NULL, it is set to the devices after the change. Returns the writes. Unref both arrays. */
GPtrArray *mux_bench_make_routes(MuxBench *bench, const char *const *routes, MuxApplyFlags flags,
                                 GPtrArray **devices, GError **error);
/* Tells the bench that the user has power-cycled only `devices` (a list of MuxDevice). */
bool mux_bench_mark_devices_power_cycled(MuxBench *bench, const GPtrArray *devices, GError **error);

/* Checks the whole sequence against the known state, and then runs it unless `dry_run` is set.
 * Other clients wait until it ends. It stops at the first failure, and the error names that step.
 * Returns the operations (a list of MuxOperation) that were done, or would be done. Unref the
 * result. */
GPtrArray *mux_bench_run_sequence(MuxBench *bench, const char *name, bool dry_run, GError **error);
/* Returns the operations that the sequence would do on a board that is at power-on, with no pin
 * set. It needs no adapter. Unref the result. */
GPtrArray *mux_sequence_dry_run(MuxBoard *board, const MuxSequence *sequence, MuxCatalog *catalog,
                                GError **error);

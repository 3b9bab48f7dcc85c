/* The calls of the bench for a whole board: its file, pins, routes and sequences. The rules of
 * bench.h apply to them too. */
#pragma once

#include "bench/bench.h"

/* Opens the board file at `path` for this adapter, until the board is closed or replaced. Nothing
 * is written and no pin is driven. If another program holds the adapter with another board, this
 * needs `replace`. Every later call notices edits of the file. */
bool mux_bench_open_board(MuxBench *bench, const char *path, bool replace, GError **error);
/* Goes back to the adapter's list of devices. Pins stay as they are. */
bool mux_bench_close_board(MuxBench *bench, GError **error);
/* Returns the board and what is known of its pins. It does not use the wire. Free the result. */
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
/* Lets go of the adapter's pins. The chips that they controlled are then unknown. Listening is
 * refused while the adapter holds any pin. */
bool mux_bench_release_pins(MuxBench *bench, GError **error);

/* Makes routes across the board, as one change. `routes` has texts of the form "OUTPUT=INPUT", and
 * ends with NULL. The function first reads the chips that carry signals; with an empty `routes` it
 * does nothing more. `flags` may have MUX_APPLY_DRY_RUN and MUX_APPLY_FORCE. If `devices` is not
 * NULL, it is set to the devices after the change. Returns the writes. Unref both arrays. */
GPtrArray *mux_bench_make_routes(MuxBench *bench, const char *const *routes, MuxApplyFlags flags,
                                 GPtrArray **devices, GError **error);
/* The user says that `devices` (of MuxDevice) were power-cycled, and no others. */
bool mux_bench_mark_devices_power_cycled(MuxBench *bench, const GPtrArray *devices, GError **error);

/* Checks the whole sequence against what is known and, unless this is a `dry_run`, then runs it.
 * Other clients wait until it ends. It stops at the first failure, whose error names the step.
 * Returns each MuxOperation that was, or would be, done. Unref the result. */
GPtrArray *mux_bench_run_sequence(MuxBench *bench, const char *name, bool dry_run, GError **error);
/* Returns the operations that the sequence would do on a board that is at power-on, with no pin
 * set. It needs no adapter. Unref the result. */
GPtrArray *mux_sequence_dry_run(MuxBoard *board, const MuxSequence *sequence, MuxCatalog *catalog,
                                GError **error);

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

/* Reads the pins, and returns the new view. A poll reads only the adapter's pins, because polling
 * an expander's status already reads its pins. Free the result. */
MuxBoardView *mux_bench_read_pins(MuxBench *bench, bool is_poll, GError **error);
/* Sets pins, in order. Each of `settings`, which ends with NULL, is "NAME=on" or "NAME=off"; with
 * no board file it is "C5=low", "high" or "input". An exclusive pin is refused while another of its
 * group stays on. It goes on only after the others have gone off, and the group's wait has passed.
 */
bool mux_bench_set_pins(MuxBench *bench, const char *const *settings, GError **error);
/* Lets go of the adapter's pins. The chips that they controlled are then unknown. Listening is
 * refused while the adapter holds any pin. */
bool mux_bench_release_pins(MuxBench *bench, GError **error);

/* Reads the chips that signals pass, and makes `routes` ("OUTPUT=INPUT", ending with NULL) as one
 * change. With no routes it only reads. It accepts MUX_APPLY_DRY_RUN and MUX_APPLY_FORCE. Unless
 * `devices` is NULL, it gets the list of devices after the change. Returns the writes. Unref
 * both. */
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

/* The calls of the bench for a whole board: its file, pins, routes and sequences. The rules of
 * bench.h hold for them too. */
#pragma once

#include "bench/bench.h"

/* Makes the board file at `path` the truth about this adapter, until another is opened or it is
 * closed. Nothing is written and no pin is driven. If another program holds the adapter with
 * another board, it takes `replace`. Every later call takes up an edit of the file. */
bool mux_bench_open_board(MuxBench *bench, const char *path, bool replace, GError **error);
/* Goes back to the adapter's list of devices. Pins stay as they are. */
bool mux_bench_close_board(MuxBench *bench, GError **error);
/* Returns the board and what is known of its pins. It does not use the wire. Free the result. */
MuxBoardView *mux_bench_get_board(MuxBench *bench, GError **error);

/* Reads the pins, and returns the view as it then is. A poll reads only the adapter's pins, since
 * polling an expander's status reads that one's. Free the result. */
MuxBoardView *mux_bench_read_pins(MuxBench *bench, bool is_poll, GError **error);
/* Sets pins, in order. Each of `settings`, which ends with NULL, is "NAME=on" or "NAME=off"; with
 * no board file it is "C5=low", "high" or "input". An exclusive pin is refused while another of its
 * group stays on. It goes on only after the others have gone off, and the group's wait has passed.
 */
bool mux_bench_set_pins(MuxBench *bench, const char *const *settings, GError **error);
/* Lets go of the adapter's pins. The chips that they controlled are then unknown. Listening and
 * checking the wiring are refused while the adapter holds any pin. */
bool mux_bench_release_pins(MuxBench *bench, GError **error);

/* Reads the chips that signals pass, and makes `routes` ("OUTPUT=INPUT", ending with NULL)
 * together, as one change. With none it only reads. It takes MUX_APPLY_DRY_RUN and MUX_APPLY_FORCE.
 * `devices`, unless NULL, becomes the list as it then is, or would be. Returns the writes. Unref
 * both. */
GPtrArray *mux_bench_route(MuxBench *bench, const char *const *routes, MuxApplyFlags flags,
                           GPtrArray **devices, GError **error);
/* The user says that `devices` (of MuxDevice) were power-cycled, and no others. */
bool mux_bench_power_cycled_devices(MuxBench *bench, const GPtrArray *devices, GError **error);

/* Checks the whole sequence against what is known and, unless this is a `dry_run`, then runs it. No
 * other client gets in. It stops at the first failure, whose error names the step. Returns each
 * MuxOperation that was, or would be, done. Unref the result. */
GPtrArray *mux_bench_run_sequence(MuxBench *bench, const char *name, bool dry_run, GError **error);
/* Returns the operations that the sequence would do on a board that is at power-on, with no pin
 * set. It needs no adapter. Unref the result. */
GPtrArray *mux_sequence_rehearse(MuxBoard *board, const MuxSequence *sequence, MuxCatalog *catalog,
                                 GError **error);

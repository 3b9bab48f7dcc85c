/* Computes the states of chips from traffic that is not being sent now: a recording, or a script
 * that has not run yet. */
#pragma once

#include "board/board.h"
#include "formats/reader.h"

/* Reads a recording, and passes each decoded entry to `func`. It needs no bench. The entries are
 * decoded with `devices` (a list of MuxDevice, or NULL) and with the chips that the file names.
 * Writes to bus switches are taken into account. Returns the devices with their final states, even
 * if it sets `error`. Unref the result. */
GPtrArray *mux_decode_recording_with_devices(const char *path, const MuxReadOptions *options,
                                             const GPtrArray *devices, MuxEntryFunc func,
                                             void *data, GError **error);
/* Reads a recording like mux_decode_recording_with_devices. It also uses the pins of `board`, and
 * those of its devices that `devices` does not have. When a pin powers on or resets a chip, that
 * chip gets its power-on state. `board` may be NULL. */
GPtrArray *mux_decode_recording_with_board(const char *path, const MuxReadOptions *options,
                                           const MuxBoard *board, const GPtrArray *devices,
                                           MuxEntryFunc func, void *data, GError **error);
/* Returns the next entry, or NULL after the last. */
typedef const MuxEntry *(*MuxNextEntryFunc)(void *source);
/* Does the same as mux_decode_recording_with_board, but takes its entries from `next` instead of
 * from a file. */
GPtrArray *mux_decode_entries_with_devices(MuxNextEntryFunc next, void *source,
                                           const MuxBoard *board, const GPtrArray *devices,
                                           MuxEntryFunc func, void *data);
/* Does the same as mux_decode_recording_with_devices, but assumes that `devices` start in their
 * power-on state. */
GPtrArray *mux_decode_recording_from_power_on(const char *path, const MuxReadOptions *options,
                                              const GPtrArray *devices, MuxEntryFunc func,
                                              void *data, GError **error);
/* Computes the states that `devices` would have after `batch`, if every byte were acknowledged.
 * Nothing is sent. `func` gets each decoded entry, and may be NULL. */
GPtrArray *mux_predict_states_after_batch(const GPtrArray *batch, const MuxSegment *via,
                                          const GPtrArray *devices, MuxEntryFunc func, void *data);

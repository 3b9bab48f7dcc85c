/* Follows traffic that no bench sent: a recording, or a script before it runs. */
#pragma once

#include "board/board.h"
#include "formats/reader.h"

/* Reads a recording without a bench, and passes each entry to `func`. The entries are explained
 * with `devices` (of MuxDevice, or NULL) and with the chips that the file names. It follows bus
 * switches. Returns the devices in their final state, even if it sets `error`. Unref the result. */
GPtrArray *mux_decode_recording_with_devices(const char *path, const MuxReadOptions *options,
                                             const GPtrArray *devices, MuxEntryFunc func,
                                             void *data, GError **error);
/* Reads a recording like mux_decode_recording_with_devices, and also uses the devices of `board`
 * that `devices` lacks. The board names the pins. A chip goes to power-on when a pin powers or
 * resets it. `board` may be NULL. */
GPtrArray *mux_decode_recording_with_board(const char *path, const MuxReadOptions *options,
                                           const MuxBoard *board, const GPtrArray *devices,
                                           MuxEntryFunc func, void *data, GError **error);
/* Returns the next entry, or NULL after the last. */
typedef const MuxEntry *(*MuxNextEntryFunc)(void *source);
/* As mux_decode_recording_with_board, for entries that were read already. */
GPtrArray *mux_decode_entries_with_devices(MuxNextEntryFunc next, void *source,
                                           const MuxBoard *board, const GPtrArray *devices,
                                           MuxEntryFunc func, void *data);
/* As mux_decode_recording_with_devices, but `devices` are assumed to start at power-on, not in an
 * unknown state. */
GPtrArray *mux_decode_recording_from_power_on(const char *path, const MuxReadOptions *options,
                                              const GPtrArray *devices, MuxEntryFunc func,
                                              void *data, GError **error);
/* Follows transactions that were not sent, such as a script's, as if all were acknowledged. It
 * starts from each device's state. `func` may be NULL. */
GPtrArray *mux_predict_states_after_batch(const GPtrArray *batch, const MuxSegment *via,
                                          const GPtrArray *devices, MuxEntryFunc func, void *data);

/* Follows traffic that no bench sent: a recording, or a script before it runs. */
#pragma once

#include "board/board.h"
#include "formats/reader.h"

/* Reads a recording with no bench, and passes `func` its entries explained with `devices` (of
 * MuxDevice, or NULL) and with the chips that it names. It follows bus switches. Returns the
 * devices as it leaves them, even if it sets `error`. Unref the result. */
GPtrArray *mux_follow_file(const char *path, const MuxReadOptions *options,
                           const GPtrArray *devices, MuxEntryFunc func, void *data, GError **error);
/* As mux_follow_file, with the devices of `board` too, except where `devices` has one. The board
 * names the pins, and a chip is at power-on where a pin powers or resets it. `board` may be NULL.
 */
GPtrArray *mux_follow_file_on_board(const char *path, const MuxReadOptions *options,
                                    const MuxBoard *board, const GPtrArray *devices,
                                    MuxEntryFunc func, void *data, GError **error);
/* Returns the next entry, or NULL after the last. */
typedef const MuxEntry *(*MuxNextEntryFunc)(void *source);
/* As mux_follow_file_on_board, for entries that were read already. */
GPtrArray *mux_follow_entries(MuxNextEntryFunc next, void *source, const MuxBoard *board,
                              const GPtrArray *devices, MuxEntryFunc func, void *data);
/* As mux_follow_file, but `devices` are assumed to start at power-on, not in an unknown state. */
GPtrArray *mux_follow_file_from_power_on(const char *path, const MuxReadOptions *options,
                                         const GPtrArray *devices, MuxEntryFunc func, void *data,
                                         GError **error);
/* The same for transactions that were not sent, such as a script's, as if all were acknowledged. It
 * starts from each device's state. `func` may be NULL. */
GPtrArray *mux_follow_batch(const GPtrArray *batch, const MuxSegment *via, const GPtrArray *devices,
                            MuxEntryFunc func, void *data);

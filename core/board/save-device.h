/* A device's entry in a board file, for writing a new file and for editing one. */
#pragma once

#include "base/yaml-edit.h"
#include "board/board.h"

/* In these functions, `names` has the name to save for each device of `board`, in the board's
 * order. */

/* Returns a name for the device in a board file. It is the device's own name if it has one.
 * Otherwise it is made from the chip's id, and differs from all `names`. An item of `names` may be
 * NULL. Free the result. */
char *mux_board_choose_name(const MuxBoard *board, const GPtrArray *names, const MuxDevice *device);
/* Gives the map `entry` the `via` that leads to `segment`, or removes that key. */
void mux_board_set_via_key_in_yaml(MuxYaml *entry, const MuxBoard *board, const GPtrArray *names,
                                   const MuxSegment *segment);
/* Gives the map `entry` its `address`. */
void mux_board_put_address(MuxYaml *entry, uint8_t address);
/* Fills the empty map `entry`, for a board file at `path`, which may be NULL. */
void mux_board_put_device(MuxYaml *entry, const MuxBoard *board, const GPtrArray *names,
                          const MuxDevice *device, const char *path);
/* Returns the `names` of `board`. Unref the result. */
GPtrArray *mux_board_list_unique_device_names(const MuxBoard *board);

/* Builds a device's entry in a board file. Saving a new board file and editing one both use it. */
#pragma once

#include "base/yaml-edit.h"
#include "board/board.h"

/* In these functions, `names` has the name to save for each device of `board`, in the board's
 * order. */

/* Returns a name for the device in a board file. It is the device's own name if it has one.
 * Otherwise it is made from the chip's id, and differs from all `names`. An item of `names` may be
 * NULL. Free the result. */
char *mux_board_choose_name(const MuxBoard *board, const GPtrArray *names, const MuxDevice *device);
/* Sets the key `via` of the YAML map `entry` to the channel that leads to `segment`. For the
 * adapter's own segment, it removes that key. */
void mux_board_set_via_key_in_yaml(MuxYaml *entry, const MuxBoard *board, const GPtrArray *names,
                                   const MuxSegment *segment);
/* Sets the key `address` of the YAML map `entry`. */
void mux_board_put_address(MuxYaml *entry, uint8_t address);
/* Writes `device` into the empty YAML map `entry`. `path` is the board file's path, or NULL. */
void mux_board_put_device(MuxYaml *entry, const MuxBoard *board, const GPtrArray *names,
                          const MuxDevice *device, const char *path);
/* Returns a unique name for each device of `board`, in order. The functions above take this list as
 * `names`. Unref the result. */
GPtrArray *mux_board_list_unique_device_names(const MuxBoard *board);

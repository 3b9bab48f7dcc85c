/* The inventory records which chip is at which path on one adapter, with the user's names and
 * labels. It has no chip states, so a power cycle does not affect it. While a board file is open,
 * the inventory has exactly that file's devices. Otherwise it has the device list: the chips that
 * the user added, the chips that were written, and the simulator's chips. If two of those have the
 * same path, a chip that the user named wins, and next the simulator's chip. */
#pragma once

#include "bench/parts/state-files.h"
#include "board/board.h"

typedef struct MuxInventory MuxInventory;

typedef void (*MuxNoticeFunc)(const char *text, void *data);

/* Returns an inventory that is stored in `folder`. If `folder` is NULL, the inventory stays empty.
 * `warn` is called for a damaged file, and for a description that does not load; it may be called
 * many times for the same problem. Free the result. */
MuxInventory *mux_inventory_new(MuxCatalog *catalog, const char *folder, const char *adapter,
                                MuxNoticeFunc warn, void *data);
void mux_inventory_free(MuxInventory *inventory);

/* Loads the list again, because another program may have changed it. Each chip that has a state
 * file in `files` is added to the list too, because earlier releases did not list the chips that
 * they wrote. */
void mux_inventory_load(MuxInventory *inventory, const MuxStateFiles *files);
/* Saves the device list. That includes the chips that mux_inventory_load added because they have a
 * state file. */
bool mux_inventory_save(MuxInventory *inventory, GError **error);

/* Returns the open board. With no board file, it returns the device list in the form of a board
 * with no name. The inventory owns the result, and returns the same pointer until something
 * changes. `bus_chips` (a list of MuxBusChip) are the simulator's chips. `wiring` is the file with
 * the simulator's demo links, or NULL. */
MuxBoard *mux_inventory_get_open_or_unnamed_board(MuxInventory *inventory, const GArray *bus_chips,
                                                  const char *wiring);
/* Returns the last version of the open board that loaded without a mistake. Returns NULL if no
 * board is open. */
MuxBoard *mux_inventory_get_open_board(const MuxInventory *inventory);
/* Returns the path of the open board's file, or NULL. */
const char *mux_inventory_get_board_path(const MuxInventory *inventory);
/* Returns the error if the open board file has a mistake at the moment, or else NULL. */
const GError *mux_inventory_get_board_load_error(const MuxInventory *inventory);
/* Opens the board file at `path`, and stores that choice. NULL closes the board. If the file does
 * not load, nothing changes. */
bool mux_inventory_open_board(MuxInventory *inventory, const char *path, GError **error);
/* Returns the chip that the open board has at `path`. With no board, returns the chip that was last
 * added or written there. Returns NULL if there is none. */
const MuxChip *mux_inventory_find_declared_chip(MuxInventory *inventory, const MuxPath *path);
/* Whether the chip at `path` is listed only because it was written, and not because the user added
 * it. */
bool mux_inventory_was_chip_added_by_a_write(const MuxInventory *inventory, const MuxPath *path);
/* Returns the newest version of the description of `chip`. If no board is open and `chip` has no
 * parameter values, the result gets the values that the list stores for `path`. */
const MuxChip *mux_inventory_get_newest_chip_description(MuxInventory *inventory,
                                                         const MuxChip *chip, const MuxPath *path);
/* Gives `device` the name and the labels that the list has for its chip and path. */
void mux_inventory_apply_name_and_labels(const MuxInventory *inventory, MuxDevice *device);

/* Remembers, in memory only, that `chip` is the bus switch at `path`. The switch is not added to
 * the device list. This is needed because a path has only the addresses of its switches, and not
 * their chip types. A client may name a switch in one call, and then use a path through it in the
 * next call. */
void mux_inventory_add_unlisted_switch(MuxInventory *inventory, const MuxChip *chip,
                                       const MuxPath *path);
/* Returns the bus switch that a request last named at `path`, although it is not on the list.
 * Returns NULL if there is none. */
const MuxChip *mux_inventory_find_unlisted_switch(const MuxInventory *inventory,
                                                  const MuxPath *path);

/* The functions below change the list and save it, unless their comment says otherwise. */

/* Adds a device to the bench's device list. Call it when a request writes to that device. If the
 * list has a different chip at the same path, that chip is replaced. */
void mux_inventory_add_written_device(MuxInventory *inventory, const MuxDevice *device);
/* Fails if the device's name is not valid, or if another device has it. It does not change the
 * list. */
bool mux_inventory_check_name(const MuxInventory *inventory, const MuxDevice *device,
                              GError **error);
/* Adds the device to the list, and replaces any other chip at its path. Its name is stored if
 * `is_named` is set. */
bool mux_inventory_add(MuxInventory *inventory, const MuxDevice *device, GError **error);
/* Takes the chip with this id off the list. Its labels are kept, in case it is added again. */
bool mux_inventory_remove(MuxInventory *inventory, const char *chip_id, const MuxPath *path,
                          GError **error);
/* If the chip at `path` is hidden because its description does not load, returns that chip's id.
 * Otherwise it returns NULL. The inventory owns the text. It does not change the list. */
const char *mux_inventory_find_broken_description(MuxInventory *inventory, const MuxPath *path);
/* Forgets the chips that are on the list only because they were written. */
bool mux_inventory_forget_chips_listed_by_write(MuxInventory *inventory, GError **error);
/* Removes the written devices from the list, and forgets which devices the user removed. The
 * devices that the user added stay on the list only if `keeps_added` is true. */
bool mux_inventory_reset_device_list(MuxInventory *inventory, bool keeps_added, GError **error);

typedef enum {
    /* labels that the user typed, which are kept until the user removes them with an empty label */
    MUX_LABELS_TYPED,
    MUX_LABELS_MERGED, /* a preset's labels, added to those of earlier presets */
    MUX_LABELS_LOADED, /* a preset's labels, which replace those of earlier presets */
} MuxLabelKind;

bool mux_inventory_set_labels(MuxInventory *inventory, const MuxDevice *device, GHashTable *labels,
                              MuxLabelKind kind, GError **error);

/* Returns the paths (a list of MuxPath) of the targets that were seen to stretch the clock. The
 * result is valid until the next change. */
const GArray *mux_inventory_get_clock_stretching_paths(const MuxInventory *inventory);
bool mux_inventory_set_stretches_clock(MuxInventory *inventory, const MuxPath *path, bool stretches,
                                       GError **error);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(MuxInventory, mux_inventory_free)

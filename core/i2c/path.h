/* Where a device is: the bus switch channels that lead to it, then its address. A plain value. */
#pragma once

#include "base/error.h"

#define MUX_MAX_DEPTH 4

typedef struct {
    uint8_t address;     /* of the switch */
    const char *channel; /* the id of one of the switch's inputs, from g_intern_string */
} MuxHop;

/* A part of the bus. A zeroed segment is the part that the adapter is wired to. */
typedef struct {
    uint8_t depth;
    MuxHop hops[MUX_MAX_DEPTH];
} MuxSegment;

typedef struct {
    MuxSegment via;
    uint8_t address;
} MuxPath;

/* Whether `inner` is `outer`, or is reached through it. */
bool mux_segment_contains(const MuxSegment *outer, const MuxSegment *inner);
bool mux_segment_equal(const MuxSegment *a, const MuxSegment *b);
bool mux_path_equal(const MuxPath *a, const MuxPath *b);
/* Whether `path` is reached through the switch at `bus_switch`. */
bool mux_path_is_behind(const MuxPath *path, const MuxPath *bus_switch);
/* Returns an empty hash table whose keys are pointers to a MuxPath. The table does not free its
 * keys, so store each path inside its value. Unref it. */
GHashTable *mux_path_table_new(GDestroyNotify free_value);
/* Whether both paths have the same address, and no bus switch can separate them. */
bool mux_paths_collide(const MuxPath *a, const MuxPath *b);
/* Compares paths for sorting as a tree: by address, and each switch before the devices behind
 * it. */
int mux_path_compare(const MuxPath *a, const MuxPath *b);
/* The path of the switch at `level` on the way to `segment`, counted from 0. */
MuxPath mux_segment_get_switch(const MuxSegment *segment, size_t level);
/* The segment behind a channel of the switch at `path`. Fails beyond MUX_MAX_DEPTH. */
bool mux_path_get_segment_behind_channel(const MuxPath *path, const char *channel,
                                         MuxSegment *segment, GError **error);

/* Returns "0x4a", or behind a switch "0x70:ch2:0x49". Free the result. */
char *mux_path_format(const MuxPath *path);
/* Parses "0x4a" or "0x70:ch2:0x49", with addresses as people type them. */
bool mux_path_parse(const char *text, MuxPath *path, GError **error);

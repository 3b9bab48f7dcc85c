/* The path of a device: the bus switch channels that lead to it, and then its address. These
 * structs can be copied freely, and need no freeing. */
#pragma once

#include "base/error.h"

#define MUX_MAX_DEPTH 4

typedef struct {
    uint8_t address;     /* the address of the bus switch */
    const char *channel; /* the id of one of the switch's inputs, from g_intern_string */
} MuxHop;

/* A segment: the part of the bus behind some bus switch channels. A zeroed segment is the part that
 * the adapter is wired to. */
typedef struct {
    uint8_t depth;
    MuxHop hops[MUX_MAX_DEPTH];
} MuxSegment;

typedef struct {
    MuxSegment via;
    uint8_t address;
} MuxPath;

/* Whether the segment `inner` equals `outer`, or lies behind it. */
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
/* Compares two paths, for sorting in the order of the bus tree. Paths are sorted by address, and
 * each bus switch comes before the devices behind it. */
int mux_path_compare(const MuxPath *a, const MuxPath *b);
/* Returns the path of one bus switch on the way to `segment`. `level` 0 is the switch nearest to
 * the adapter. */
MuxPath mux_segment_get_switch(const MuxSegment *segment, size_t level);
/* Sets `segment` to the segment behind `channel` of the bus switch at `path`. It fails if that
 * needs more than MUX_MAX_DEPTH switches. */
bool mux_path_get_segment_behind_channel(const MuxPath *path, const char *channel,
                                         MuxSegment *segment, GError **error);

/* Returns "0x4a", or behind a switch "0x70:ch2:0x49". Free the result. */
char *mux_path_format(const MuxPath *path);
/* Parses a path such as "0x4a" or "0x70:ch2:0x49". The addresses may be in any form that
 * mux_parse_address accepts. */
bool mux_path_parse(const char *text, MuxPath *path, GError **error);

/* The table of all file formats for recordings. */
#pragma once

#include "formats/input/format.h"

/* One file format. `reader` is NULL if it cannot be read, and `encoder` is NULL if it cannot be
 * written. */
typedef struct {
    const MuxReader *reader;
    const MuxEncoder *encoder;
} MuxFormat;

/* muxbench's own log comes first. If a file matches two formats, the earlier one in this table is
 * used. */
extern const MuxFormat mux_formats[];
extern const size_t mux_n_formats;

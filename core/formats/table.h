/* The one table of file formats. */
#pragma once

#include "formats/input/format.h"

/* One file format. `reader` is NULL if it cannot be read, and `encoder` is NULL if it cannot be
 * written. */
typedef struct {
    const MuxReader *reader;
    const MuxEncoder *encoder;
} MuxFormat;

/* muxbench's own log is first. If a line fits two formats, the earlier one is taken. */
extern const MuxFormat mux_formats[];
extern const size_t mux_n_formats;

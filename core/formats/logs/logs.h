/* The log formats that muxbench writes: its own, and the export formats. Each has a file in this
 * folder. */
#pragma once

#include "formats/input/format.h"

extern const MuxReader mux_csv_reader, mux_wire_reader;
extern const MuxEncoder mux_csv_encoder, mux_pcapng_encoder, mux_vcd_encoder, mux_script_encoder,
    mux_wire_encoder;

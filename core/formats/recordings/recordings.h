/* The readers for other programs' recordings. Each format has a file in this folder. */
#pragma once

#include "formats/input/format.h"

extern const MuxReader mux_ftrace_reader, mux_i2cdump_reader, mux_pcap_reader,
    mux_saleae_analyser_reader, mux_saleae_list_reader, mux_saleae_table_reader,
    mux_sample_table_reader, mux_sigrok_reader, mux_sigrok_text_reader, mux_vcd_reader;

#include "formats/table.h"

#include "formats/logs/logs.h"
#include "formats/recordings/recordings.h"

const MuxFormat mux_formats[] = {
    { .reader = &mux_csv_reader, .encoder = &mux_csv_encoder },
    { .reader = &mux_wire_reader, .encoder = &mux_wire_encoder },
    { .reader = &mux_sigrok_reader },
    { .reader = &mux_vcd_reader, .encoder = &mux_vcd_encoder },
    { .reader = &mux_pcap_reader, .encoder = &mux_pcapng_encoder },
    { .reader = &mux_saleae_table_reader },
    { .reader = &mux_saleae_analyser_reader },
    { .reader = &mux_saleae_list_reader },
    { .reader = &mux_sigrok_text_reader },
    { .reader = &mux_ftrace_reader },
    { .reader = &mux_i2cdump_reader },
    { .reader = &mux_sample_table_reader },
    { .reader = NULL, .encoder = &mux_script_encoder },
};
const size_t mux_n_formats = G_N_ELEMENTS(mux_formats);

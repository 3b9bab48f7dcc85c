/* A row's bytes, each cut into its fields. */
#pragma once

#include "log/entry.h"

#include <adwaita.h>

#define MUX_TYPE_LOG_BITS (mux_log_bits_get_type())
G_DECLARE_FINAL_TYPE(MuxLogBits, mux_log_bits, MUX, LOG_BITS, AdwBin)

/* `entry` may be NULL, and is not kept. */
void mux_log_bits_show(MuxLogBits *bits, const MuxEntry *entry);

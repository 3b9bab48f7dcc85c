/* The selected row: its bits by field, its waveform, and buttons for the log's actions. */
#pragma once

#include "log/entry.h"

#include <adwaita.h>

#define MUX_TYPE_LOG_DETAIL (mux_log_detail_get_type())
G_DECLARE_FINAL_TYPE(MuxLogDetail, mux_log_detail, MUX, LOG_DETAIL, AdwBin)

/* `entry` may be NULL, and is not kept. */
void mux_log_detail_show(MuxLogDetail *detail, const MuxEntry *entry);

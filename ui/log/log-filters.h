/* The toolbar's controls that choose which rows are shown.
 *
 * Signals, with no arguments: "changed", and "done" when the user leaves the search by a key. */
#pragma once

#include "log/filter.h"

#include <adwaita.h>

#define MUX_TYPE_LOG_FILTERS (mux_log_filters_get_type())
G_DECLARE_FINAL_TYPE(MuxLogFilters, mux_log_filters, MUX, LOG_FILTERS, AdwBin)

/* The log whose addresses are offered. */
void mux_log_filters_set_log(MuxLogFilters *filters, MuxLog *log);
/* Its text holds until the next change. */
MuxLogFilter mux_log_filters_get(MuxLogFilters *filters);
/* Whether anything but polls is hidden. */
bool mux_log_filters_are_narrow(MuxLogFilters *filters);
/* Drops whatever makes them narrow, or if nothing does, shows the polls. */
void mux_log_filters_widen(MuxLogFilters *filters);
void mux_log_filters_focus_search(MuxLogFilters *filters);

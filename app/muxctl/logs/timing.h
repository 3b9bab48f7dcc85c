/* Prints what `log --timing` found. */
#pragma once

#include "formats/input/options.h"

/* Prints the timing report of `info`, which must have one. */
void mux_print_timing(const MuxFileInfo *info, bool json);

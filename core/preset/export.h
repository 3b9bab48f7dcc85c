/* A preset as something that runs without the preset file. Pure. */
#pragma once

#include "preset/preset.h"

typedef enum {
    MUX_EXPORT_C,      /* a header for C99 and C++ */
    MUX_EXPORT_SH,     /* i2ctransfer lines, which `muxctl run` reads too */
    MUX_EXPORT_MUXCTL, /* one line of `muxctl set` */
} MuxExportFormat;

/* The writes are safe whatever the chips held before, and stop at the first failure. For the
 * present state, export a preset made with mux_preset_add_known. Free the result. */
char *mux_preset_export(const MuxPreset *preset, MuxExportFormat format, GError **error);

/* The lines of a user's text (which may be NULL), with only printable characters in them. */
GStrv mux_export_split_lines(const char *text);

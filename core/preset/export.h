/* Exports a preset as code that runs without the preset file. Pure. */
#pragma once

#include "preset/preset.h"

typedef enum {
    MUX_EXPORT_C,      /* a header for C99 and C++ */
    MUX_EXPORT_SH,     /* i2ctransfer lines, which `muxctl run` reads too */
    MUX_EXPORT_MUXCTL, /* one line of `muxctl set` */
} MuxExportFormat;

/* Returns the exported text. Its writes are safe whatever state the chips are in, and it stops at
 * the first failure. For the present state, export a preset made with
 * mux_preset_add_device_from_state. Free the result. */
char *mux_preset_export(const MuxPreset *preset, MuxExportFormat format, GError **error);
/* Returns a warning if the export's bytes depend on a position that was found only on the
 * simulator, or else NULL. Free the result. */
char *mux_preset_format_export_warnings(const MuxPreset *preset);

/* The lines of a user's text (which may be NULL), with only printable characters in them. Free the
 * result. */
GStrv mux_export_split_lines(const char *text);

/* Exports a preset as code that sets up the chips without the preset file. */
#pragma once

#include "preset/preset.h"

typedef enum {
    MUX_EXPORT_C,      /* a header for C99 and C++ */
    MUX_EXPORT_SH,     /* a shell script of i2ctransfer commands, which `muxctl run` can read too */
    MUX_EXPORT_MUXCTL, /* one line of `muxctl set` */
} MuxExportFormat;

/* Returns the exported code. That code is safe for any starting state of the chips, and stops at
 * the first failure. To export the chips' present state, first make a preset with
 * mux_preset_add_device_from_state. Free the result. */
char *mux_preset_export(const MuxPreset *preset, MuxExportFormat format, GError **error);
/* Returns a warning if the export uses a field whose bit position was found only on the simulator.
 * Otherwise it returns NULL. Free the result. */
char *mux_preset_format_export_warnings(const MuxPreset *preset);

/* Splits a user's text into lines, and replaces each unprintable character with a space. `text` may
 * be NULL. Free the result. */
GStrv mux_export_split_lines(const char *text);

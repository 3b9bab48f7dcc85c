/* Reads a recording of any known format as a stream of entries. Calls block. */
#pragma once

#include "formats/input/options.h"

/* Whether the file starts like a recording or, failing that, is named like one. */
bool mux_file_looks_like_recording(const char *path);

/* Passes each entry to `func`, oldest first. The format is detected from the content; "-" is
 * standard input. `options` may be NULL. A damaged or foreign file gives MUX_ERROR_INPUT. The
 * entries before that error are valid. */
bool mux_log_read(const char *path, const MuxReadOptions *options, MuxEntryFunc func, void *data,
                  GError **error);

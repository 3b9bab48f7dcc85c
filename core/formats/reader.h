/* Reads a recording in any known format, and passes on its entries one by one. The functions return
 * only when the file is read. */
#pragma once

#include "formats/input/options.h"

/* Whether the file seems to be a recording, judged by its first bytes, or else by its name. */
bool mux_file_looks_like_recording(const char *path);

/* Reads the recording at `path`, and passes each entry to `func`, oldest first. "-" means standard
 * input. The format is detected from the content. `options` may be NULL. A damaged file or an
 * unknown format gives MUX_ERROR_INPUT; the entries before that error are still valid. */
bool mux_log_read(const char *path, const MuxReadOptions *options, MuxEntryFunc func, void *data,
                  GError **error);

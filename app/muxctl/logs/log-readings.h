/* The output of `muxctl log FILE --readings`. */
#pragma once

#include "../cli.h"

#include "base/files.h"
#include "formats/logs/readings-table.h"

/* Opens the CSV file that the option -o names. It refuses an existing file, unless `force` is set.
 * Free the result. */
MuxFileDraft *mux_log_readings_open(const char *path, bool force, GError **error);
/* Writes the table to `draft`, or prints it if `draft` is NULL. Warnings go to standard error. */
bool mux_log_readings_write(const MuxCli *cli, const MuxReadingsTable *table, MuxFileDraft *draft,
                            GError **error);

/* Exports a preset as a header file for C99 and C++. */
#pragma once

#include <glib.h>

/* Returns the text of the header for `steps` (a list of MuxExportStep). The steps' texts and the
 * lines of `preface` must have only printable characters. Free the result. */
char *mux_export_c(const char *name, GStrv preface, const GPtrArray *steps);

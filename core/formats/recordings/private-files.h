/* The files in which other analysers' programs save their own work. None of them can be read, but
 * each program can export a file that can. */
#pragma once

#include "formats/input/infile.h"

/* If the input is such a file, names its format, fails with the export to make, and returns true.
 * Ask only about a zip archive, or about a file that no reader knows. */
bool mux_refuse_private_file(MuxInfile *input);
/* Whether `extension`, in lower case and with its dot, is that of such a file. */
bool mux_is_private_extension(const char *extension);

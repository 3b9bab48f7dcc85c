/* The files in which other analysers' programs save their own work. None of them can be read, but
 * each program can export a file that can. */
#pragma once

#include "formats/input/infile.h"

/* If the input is another analyser's private file, fails with its format and the export to make
 * instead, and returns true. Call it only for a zip archive, or for a file that no reader knows. */
bool mux_refuse_proprietary_file(MuxInfile *input);
/* Whether `extension`, in lower case and with its dot, is that of such a file. */
bool mux_is_proprietary_file_extension(const char *extension);

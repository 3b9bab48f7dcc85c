/* Recognises the proprietary files of other logic analysers' programs. muxbench cannot read them,
 * so it tells the user which export to make instead. */
#pragma once

#include "formats/input/infile.h"

/* Returns true if the input is another analyser's proprietary file. It then sets an error that
 * names the format, and the export to make instead. Call it only for a zip archive, or for a file
 * that no reader has recognised. */
bool mux_refuse_proprietary_file(MuxInfile *input);
/* Whether `extension` belongs to a proprietary analyser file. Pass it in lower case, with its
 * dot. */
bool mux_is_proprietary_file_extension(const char *extension);

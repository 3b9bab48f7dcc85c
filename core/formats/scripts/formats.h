/* The script formats. Each is defined in a file with the same name. */
#pragma once

#include "formats/scripts/builder.h"

extern const MuxScriptFormat mux_aardvark_script, mux_adi_script, mux_c_array_script,
    mux_columns_script, mux_shell_script, mux_ti_script;

/* Prints the writes of a change, in the same way for every command. */
#pragma once

#include "../cli.h"

#define MUX_OPTION_DRY_RUN(flag)                                                           \
    {                                                                                      \
        "dry-run", 'n', 0, G_OPTION_ARG_NONE, flag,                                        \
            "print the writes, but do not send them; the chip is still read, if it can be" \
    }

/* Prints the writes of a change. If `json` is not NULL, adds "sent" and "writes" to `json`
 * instead. */
void mux_writes_show(GString *json, const GPtrArray *batch, bool sent);

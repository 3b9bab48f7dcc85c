/* Carrying out changes, and showing the writes that they take, the same from every command. */
#pragma once

#include "../cli.h"

#define MUX_OPTION_DRY_RUN(flag)                                              \
    {                                                                         \
        "dry-run", 'n', 0, G_OPTION_ARG_NONE, flag,                           \
            "print the writes and send none; a chip that can be read is read" \
    }

/* The writes that were made, or in a dry run those that would be. Unref the result. */
GPtrArray *mux_writes_make(MuxCli *cli, const MuxChange *changes, size_t count, bool dry_run,
                           GError **error);
/* Prints them, or with a `builder` adds "sent" and "writes" to that. */
void mux_writes_show(JsonBuilder *builder, const GPtrArray *batch, bool sent);

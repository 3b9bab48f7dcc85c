/* Splits a shell script into commands and words. It knows quotes and plain variables, and refuses
 * all that only a shell could work out. */
#pragma once

#include "formats/scripts/builder.h"

typedef struct {
    MuxScriptBuilder *builder;
    /* maps a name to its value. A variable with no value stays in a word as "$NAME" */
    GHashTable *variables;
    size_t n_expanded; /* bytes that variables have added */
    bool silenced;     /* the command's output goes to /dev/null */
    bool continues;    /* the command ended with ; or && */
} MuxShell;

/* Takes the next command, and returns its words. There are none if it is empty or only sets
 * variables. Free the result. */
GStrv mux_shell_take_command(MuxShell *shell, GError **error);
/* If `word` is NAME=VALUE, sets that variable and returns true. */
bool mux_shell_assign(MuxShell *shell, const char *word);
/* Fails, saying that `what` needs a shell. */
bool mux_shell_refuse(const char *what, GError **error);

/* Splits a shell script into commands and words. It supports quotes and simple variables. It
 * refuses anything else that would need a real shell. */
#pragma once

#include "formats/scripts/builder.h"

typedef struct {
    MuxScriptBuilder *builder;
    /* the variables' values, by name; a variable with no value stays in a word as "$NAME" */
    GHashTable *variables;
    size_t n_expanded; /* the number of bytes that expanded variables have added so far */
    bool silenced;     /* the command's output goes to /dev/null */
    bool continues;    /* the command ended with ; or && */
} MuxShell;

/* Reads the next command, and returns its words. The list is empty if the command is empty or only
 * sets variables. Free the result. */
GStrv mux_shell_take_command(MuxShell *shell, GError **error);
/* If `word` is NAME=VALUE, sets that variable and returns true. */
bool mux_shell_assign(MuxShell *shell, const char *word);
/* Sets an error that says that `what` needs a real shell, and returns false. */
bool mux_shell_refuse(const char *what, GError **error);

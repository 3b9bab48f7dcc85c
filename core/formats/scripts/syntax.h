/* The command lines of i2c-tools, as transactions. Every error is MUX_ERROR_INPUT. */
#pragma once

#include "formats/scripts/builder.h"

/* Returns the index of the word that names the program, which may follow a prompt, sudo or
 * busybox. `name` becomes that word without its folder. There must be at least one word. */
size_t mux_syntax_find_program(const char *const *words, const char **name);
/* Whether `words`, which ends with NULL, starts as i2ctransfer's messages or as a whole
 * i2ctransfer, i2cset or i2cget command. */
bool mux_syntax_is_command(const char *const *words);
/* Adds the one or two transactions of the words. A whole command is checked as its i2c-tools
 * program would check it. `bus` becomes the word that names the command's bus, or NULL. */
bool mux_syntax_parse_command(MuxScriptBuilder *builder, const char *const *words, const char **bus,
                              GError **error);

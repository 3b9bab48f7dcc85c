/* Converts the command lines of i2c-tools to transactions. Every error is MUX_ERROR_INPUT. */
#pragma once

#include "formats/scripts/builder.h"

/* Returns the index of the word that names the program, after any prompt, sudo or busybox. It sets
 * `name` to that word without its folder. `words` must not be empty. */
size_t mux_syntax_find_program(const char *const *words, const char **name);
/* Whether `words` start like i2ctransfer's messages, or like an i2ctransfer, i2cset or i2cget
 * command. `words` ends with NULL. */
bool mux_syntax_is_command(const char *const *words);
/* Parses one command, and adds its one or two transactions to the script. The arguments are checked
 * as the i2c-tools program would check them. It sets `bus` to the word that names the command's
 * bus, or to NULL. */
bool mux_syntax_parse_command(MuxScriptBuilder *builder, const char *const *words, const char **bus,
                              GError **error);

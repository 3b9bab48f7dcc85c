/* The table of muxctl's commands, and the functions that print help from that table. */
#pragma once

#include "cli.h"

/* A row has either a heading or a command. The last row has neither. */
typedef struct {
    const char *heading;
    const MuxCliCommand *command;
} MuxCommandRow;

extern const MuxCommandRow mux_command_table[];

/* Whether `command` has two words, and the first is `group`. For example, "preset save" is in the
 * group "preset". */
bool mux_command_is_in_group(const MuxCliCommand *command, const char *group);
/* Whether `word` is the first word of a two-word command, as "preset" is in "preset save". */
bool mux_command_is_group(const char *word);
/* Returns the command that is named by `first`, or by `first` and `second`. `second` may be
 * NULL. */
const MuxCliCommand *mux_command_find(const char *first, const char *second, GError **error);
/* Returns the command's usage line, such as "muxctl set CHIP FIELD=VALUE...". Free the result. */
char *mux_command_format_usage(const MuxCliCommand *command);
/* Lists command names. For a `group` such as "preset", it lists the second words of that group's
 * commands. For NULL, it lists the first words of all commands. Free the result. */
GStrv mux_command_list_names(const char *group);

bool mux_argument_is_option(const char *arg);
/* Finds an option. `typed` is "--name", "--name=VALUE" or "-n". */
const GOptionEntry *mux_option_find(const GOptionEntry *options, const char *typed);
/* Whether the option `arg` takes a value, which is then the next argument. It searches the options
 * of all commands. */
bool mux_option_takes_next_argument(const GOptionEntry *global, const char *arg);

/* Prints the completions of `words`, which ends with NULL. complete.c describes the protocol. */
void mux_print_shell_completions(char **words, const GOptionEntry *global);

void mux_help_print_overview(const GOptionEntry *global);
void mux_help_print_group(const char *group);
void mux_help_print_command(const MuxCliCommand *command, const GOptionEntry *global);

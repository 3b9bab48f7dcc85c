/* The command table, and the help that is made from it. */
#pragma once

#include "cli.h"

/* A row has one or the other; the last has neither. */
typedef struct {
    const char *heading;
    const MuxCliCommand *command;
} MuxCommandRow;

extern const MuxCommandRow mux_command_table[];

/* Whether the command is `group` itself or `group` and a second word. */
bool mux_command_is_in(const MuxCliCommand *command, const char *group);
/* Whether any command is `word` and a second word. */
bool mux_command_is_group(const char *word);
/* The command that `first`, or `first` and `second` (which may be NULL), name. */
const MuxCliCommand *mux_command_find(const char *first, const char *second, GError **error);
/* "muxctl set CHIP FIELD=VALUE...". Free the result. */
char *mux_command_format_usage(const MuxCliCommand *command);
/* The second words within `group`, or with NULL all the first words. Free the result. */
GStrv mux_command_list_words(const char *group);

bool mux_option_is_one(const char *arg);
/* `typed` is "--name", "--name=VALUE" or "-n". */
const GOptionEntry *mux_option_find(const GOptionEntry *options, const char *typed);
/* Whether the argument after this option, a global one or any command's, is its value. */
bool mux_option_takes_next(const GOptionEntry *global, const char *arg);

/* See complete.c. `words` ends with NULL. */
void mux_complete(char **words, const GOptionEntry *global);

void mux_help_print_overview(const GOptionEntry *global);
void mux_help_print_group(const char *group);
void mux_help_print_command(const MuxCliCommand *command, const GOptionEntry *global);

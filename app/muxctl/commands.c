#include "commands.h"

#include "base/words.h"

#define HEADING(text)
#define COMMAND(symbol) extern const MuxCliCommand symbol;
#include "commands.inc"
#undef HEADING
#undef COMMAND

#define HEADING(text) { .heading = (text) },
#define COMMAND(symbol) { .command = &(symbol) },
const MuxCommandRow mux_command_table[] = {
#include "commands.inc"
    { NULL },
};

bool mux_command_is_in_group(const MuxCliCommand *command, const char *group)
{
    const size_t length = strcspn(command->name, " ");
    return strlen(group) == length && g_ascii_strncasecmp(command->name, group, length) == 0;
}

bool mux_command_is_group(const char *word)
{
    for (const MuxCommandRow *row = mux_command_table; row->heading || row->command; row++)
        if (row->command && strchr(row->command->name, ' ') &&
            mux_command_is_in_group(row->command, word))
            return true;
    return false;
}

static const MuxCliCommand *find_command_by_full_name(const char *name)
{
    for (const MuxCommandRow *row = mux_command_table; row->heading || row->command; row++)
        if (row->command && g_ascii_strcasecmp(row->command->name, name) == 0)
            return row->command;
    return NULL;
}

GStrv mux_command_list_names(const char *group)
{
    GPtrArray *words = g_ptr_array_new_null_terminated(0, NULL, TRUE);
    for (const MuxCommandRow *row = mux_command_table; row->heading || row->command; row++) {
        if (!row->command || (group && !mux_command_is_in_group(row->command, group)))
            continue;
        g_auto(GStrv) parts = g_strsplit(row->command->name, " ", 2);
        const char *word = parts[group ? 1 : 0];
        if (word && !g_ptr_array_find_with_equal_func(words, word, g_str_equal, NULL))
            g_ptr_array_add(words, g_strdup(word));
    }
    return (GStrv)g_ptr_array_free(words, FALSE);
}

const MuxCliCommand *mux_command_find(const char *first, const char *second, GError **error)
{
    const bool group = mux_command_is_group(first);
    g_autofree char *name = g_strjoin(" ", first, group ? second : NULL, NULL);
    const MuxCliCommand *command = find_command_by_full_name(name);
    if (command)
        return command;

    g_auto(GStrv) words = mux_command_list_names(group ? first : NULL);
    if (group && !second) {
        g_autofree char *choices = g_strjoinv(", ", words);
        mux_fail(error, MUX_ERROR_INPUT,
                 "the command \"%s\" needs a second word\n"
                 "Add one of: %s.",
                 first, choices);
        return NULL;
    }
    g_autofree char *hint =
        mux_suggest_similar_words(group ? second : first, (const char *const *)words);
    mux_fail(error, MUX_ERROR_INPUT, "there is no command \"%s\"\n%s\nSee muxctl help%s%s.", name,
             hint, group ? " " : "", group ? first : "");
    return NULL;
}

char *mux_command_format_usage(const MuxCliCommand *command)
{
    return g_strchomp(g_strjoin(" ", "muxctl", command->name, command->arguments, NULL));
}

const GOptionEntry *mux_option_find(const GOptionEntry *options, const char *typed)
{
    g_autofree char *name = g_strndup(typed + 2, strcspn(typed + 2, "="));
    for (const GOptionEntry *option = options; option && option->long_name; option++)
        if (typed[1] == '-' ? g_str_equal(name, option->long_name)
                            : typed[1] == option->short_name && !typed[2])
            return option;
    return NULL;
}

bool mux_argument_is_option(const char *arg)
{
    return arg[0] == '-' && arg[1];
}

bool mux_option_takes_next_argument(const GOptionEntry *global, const char *arg)
{
    const GOptionEntry *option = mux_option_find(global, arg);
    for (const MuxCommandRow *row = mux_command_table; row->heading || row->command; row++)
        if (!option && row->command)
            option = mux_option_find(row->command->options, arg);
    return option && option->arg_description && !strchr(arg, '=');
}

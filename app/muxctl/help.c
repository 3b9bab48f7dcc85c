#include "commands.h"

#include <stdio.h>

#define TERM_WIDTH 30

static void print_term_and_description(const char *term, const char *text)
{
    if (strlen(term) > TERM_WIDTH)
        printf("  %s\n  %*s  %s\n", term, TERM_WIDTH, "", text);
    else
        printf("  %-*s  %s\n", TERM_WIDTH, term, text);
}

static void print_options(const char *heading, const GOptionEntry *options)
{
    if (!options || !options->long_name)
        return;
    printf("\n%s:\n", heading);
    for (const GOptionEntry *option = options; option->long_name; option++) {
        if (option->flags & G_OPTION_FLAG_HIDDEN)
            continue;
        g_autoptr(GString) term = g_string_new(NULL);
        if (option->short_name)
            g_string_append_printf(term, "-%c, ", option->short_name);
        g_string_append_printf(term, "--%s", option->long_name);
        if (option->arg_description)
            g_string_append_printf(term, " %s", option->arg_description);
        print_term_and_description(term->str, option->description);
    }
}

static void print_summary(const MuxCliCommand *command)
{
    g_autofree char *term = g_strchomp(g_strjoin(" ", command->name, command->arguments, NULL));
    print_term_and_description(term, command->summary);
}

void mux_help_print_overview(const GOptionEntry *global)
{
    puts("Usage: muxctl [OPTION...] COMMAND [ARGUMENT...]\n\n"
         "Sets and reads switch chips over I2C, through an FT232H, a Linux i2c-dev bus or a\n"
         "simulated board.");
    for (const MuxCommandRow *row = mux_command_table; row->heading || row->command; row++) {
        if (row->heading)
            printf("\n%s:\n", row->heading);
        else
            print_summary(row->command);
    }
    print_options("Options, before or after the command", global);
    puts("\n"
         "ADAPTER is sim, ftdi, ftdi:SERIAL or ftdi:usb-1-2 (add /B for a second port), or "
         "/dev/i2c-N.\n"
         "CHIP is a device's name, or an id or the path of a description with an optional "
         "@ADDRESS.\n"
         "An address is 7-bit; one over 0x7f, or written like 94h, is read as the 8-bit form.\n\n"
         "Exit status: 0 done; 1 the adapter, the bus or a write to a file failed; 2 bad usage or\n"
         "input, and nothing was sent; 3 a check failed, or a difference was found.\n\n"
         "To try it with no hardware: muxctl chips, then muxctl -a sim matrix CHIP.\n"
         "For more on a command: muxctl help COMMAND.");
}

static void print_commands_of_group(const char *group)
{
    puts("\nCommands:");
    for (const MuxCommandRow *row = mux_command_table; row->heading || row->command; row++)
        if (row->command && mux_command_is_in_group(row->command, group))
            print_summary(row->command);
    printf("\n"
           "For more on a command: muxctl help %s COMMAND.\n",
           group);
}

void mux_help_print_group(const char *group)
{
    printf("Usage: muxctl %s COMMAND [ARGUMENT...]\n", group);
    print_commands_of_group(group);
}

void mux_help_print_command(const MuxCliCommand *command, const GOptionEntry *global)
{
    g_autofree char *usage = mux_command_format_usage(command);
    printf("Usage: %s\n\n%c%s%s\n", usage, g_ascii_toupper(command->summary[0]),
           command->summary + 1, g_str_has_suffix(command->summary, ".") ? "" : ".");
    if (command->help)
        printf("\n%s%s", command->help, g_str_has_suffix(command->help, "\n") ? "" : "\n");
    if (mux_command_is_group(command->name))
        print_commands_of_group(command->name);
    print_options("Options", command->options);
    print_options("Options of every command", global);
}

#include "commands.h"
#include "signals.h"

#include "base/words.h"

#include <langinfo.h>
#include <locale.h>
#include <signal.h>
#include <stdio.h>

static char *adapter, *board_path, *speed, *log_path;
static GStrv vias;
static gboolean stretch, json, help, version;

static const GOptionEntry global_options[] = {
    { "adapter", 'a', 0, G_OPTION_ARG_FILENAME, &adapter,
      "the adapter (default: $MUXBENCH_ADAPTER, else ftdi)", "ADAPTER" },
    { "board", 0, 0, G_OPTION_ARG_FILENAME, &board_path,
      "open this board file (default: $MUXBENCH_BOARD, else the last one opened)", "FILE" },
    { "speed", 0, 0, G_OPTION_ARG_STRING, &speed,
      "the bus speed, such as 400k (default: the board's, else 100k); a slow chip can lower the "
      "speed",
      "SPEED" },
    { "stretch", 0, 0, G_OPTION_ARG_NONE, &stretch,
      "wait for chips that hold the clock low (clock stretching)" },
    { "via", 0, 0, G_OPTION_ARG_FILENAME_ARRAY, &vias,
      "reach the chips behind this channel of a bus switch; repeat for nested switches",
      "SWITCH:CHANNEL" },
    { "log", 0, 0, G_OPTION_ARG_FILENAME, &log_path, "record every transaction in a new file",
      "FILE" },
    { "json", 0, 0, G_OPTION_ARG_NONE, &json, "print results and errors as JSON" },
    { "help", 'h', 0, G_OPTION_ARG_NONE, &help, "show help" },
    { "version", 0, 0, G_OPTION_ARG_NONE, &version, "show the version" },
    { NULL },
};

/* The result of a first scan of the arguments. That scan is made before the command is known. */
typedef struct {
    const char *words[4]; /* the first words that are not options; ends with NULL */
    bool help, version, json;
} Prescan;

static Prescan prescan_arguments(char **argv)
{
    Prescan prescan = { 0 };
    size_t count = 0;
    bool options_over = false;
    for (char **arg = argv + 1; *arg; arg++) {
        if (options_over || !mux_argument_is_option(*arg)) {
            if (count < G_N_ELEMENTS(prescan.words) - 1)
                prescan.words[count++] = *arg;
            continue;
        }
        const GOptionEntry *option = mux_option_find(global_options, *arg);
        prescan.help |= option && option->arg_data == &help;
        prescan.version |= option && option->arg_data == &version;
        prescan.json |= option && option->arg_data == &json;
        options_over = g_str_equal(*arg, "--");
        if (arg[1] && mux_option_takes_next_argument(global_options, *arg))
            arg++;
    }
    return prescan;
}

static bool show_help(const char *const *words, GError **error)
{
    if (!words[0] || g_str_equal(words[0], "help")) {
        mux_help_print_overview(global_options);
        return true;
    }
    if (!words[1] && mux_command_is_group(words[0]) && !mux_command_find(words[0], NULL, NULL)) {
        mux_help_print_group(words[0]);
        return true;
    }
    const MuxCliCommand *command = mux_command_find(words[0], words[1], error);
    if (command)
        mux_help_print_command(command, global_options);
    return command != NULL;
}

/* Refuses an unknown option. GLib would refuse it too, but without a suggestion. */
static bool check_options(const MuxCliCommand *command, char **argv, GError **error)
{
    for (char **arg = argv + 1; *arg && !g_str_equal(*arg, "--"); arg++) {
        if (!mux_argument_is_option(*arg))
            continue;
        if (mux_option_find(global_options, *arg) || mux_option_find(command->options, *arg)) {
            if (arg[1] && mux_option_takes_next_argument(global_options, *arg))
                arg++;
            continue;
        }
        g_autoptr(GPtrArray) names = g_ptr_array_new_null_terminated(0, g_free, TRUE);
        const GOptionEntry *const lists[] = { command->options, global_options };
        for (size_t i = 0; i < G_N_ELEMENTS(lists); i++)
            for (const GOptionEntry *option = lists[i]; option && option->long_name; option++)
                g_ptr_array_add(names, g_strconcat("--", option->long_name, NULL));
        g_autofree char *typed = g_strndup(*arg, strcspn(*arg, "="));
        g_autofree char *hint =
            g_str_has_prefix(arg[-1], "i2c")
                ? g_strdup("Put a pasted i2c-tools command in quotes.")
                : mux_suggest_similar_words(typed, (const char *const *)names->pdata);
        return mux_fail(error, MUX_ERROR_INPUT, "%s has no option %s\n%s", command->name, typed,
                        hint);
    }
    return true;
}

static bool fail_usage(const MuxCliCommand *command, const char *cause, GError **error)
{
    g_autofree char *usage = mux_command_format_usage(command);
    return mux_fail(error, MUX_ERROR_INPUT, "%s\nUsage: %s\nSee muxctl help %s.", cause, usage,
                    command->name);
}

/* Parses the options. All other arguments, including the command's name, are stored in `words`. */
static bool parse_options(const MuxCliCommand *command, char **argv, GStrv *words, GError **error)
{
    const GOptionEntry rest[] = {
        { G_OPTION_REMAINING, 0, 0, G_OPTION_ARG_FILENAME_ARRAY, words },
        { NULL },
    };
    g_autoptr(GOptionContext) context = g_option_context_new(NULL);
    g_option_context_set_help_enabled(context, FALSE);
    g_option_context_add_main_entries(context, global_options, NULL);
    if (command->options)
        g_option_context_add_main_entries(context, command->options, NULL);
    g_option_context_add_main_entries(context, rest, NULL);

    g_auto(GStrv) copy = g_strdupv(argv);
    g_autoptr(GError) refusal = NULL;
    return g_option_context_parse_strv(context, &copy, &refusal) ||
           fail_usage(command, refusal->message, error);
}

static bool check_argument_count(const MuxCliCommand *command, GStrv args, GError **error)
{
    const int count = (int)g_strv_length(args);
    if (count < command->min_args)
        return fail_usage(command, "an argument is missing", error);
    if (command->max_args < 0 || count <= command->max_args)
        return true;
    g_autofree char *cause =
        g_strdup_printf("\"%s\" is one argument too many", args[command->max_args]);
    return fail_usage(command, cause, error);
}

/* Returns `option` if the user gave it. Otherwise it returns the environment variable `variable`,
 * or NULL if that is empty. */
static const char *get_option_or_variable(const char *option, const char *variable)
{
    const char *value = g_getenv(variable);
    if (option)
        return option;
    return value && *value ? value : NULL;
}

/* Opens the board for the `sim` commands, which do not go through the bench. Other commands open
 * the board when they open the adapter. */
static bool load_board_file_for_command(MuxCli *cli, const MuxCliCommand *command, GError **error)
{
    if (command->runs_without_board)
        return true;
    if (!mux_cli_load_board(cli, error))
        return false;
    if (!cli->board || !mux_command_is_in_group(command, "sim"))
        return true;
    cli->adapter = MUX_ADAPTER_SIMULATOR;
    const bool is_open = mux_cli_open_adapter_and_log(cli, error);
    mux_cli_close_bench(cli);
    return is_open;
}

static MuxExit run_command(MuxCli *cli, const MuxCliCommand *command, char **argv, GError **error)
{
    g_auto(GStrv) words = NULL;
    if (!check_options(command, argv, error) || !parse_options(command, argv, &words, error))
        return MUX_EXIT_USAGE;
    GStrv args = words + (strchr(command->name, ' ') ? 2 : 1);
    if (!check_argument_count(command, args, error) ||
        (speed && !mux_parse_speed(speed, &cli->speed, error)))
        return MUX_EXIT_USAGE;

    const char *chosen_adapter = get_option_or_variable(adapter, "MUXBENCH_ADAPTER");
    cli->adapter = chosen_adapter ? chosen_adapter : MUX_ADAPTER_DEFAULT;
    cli->board_path = get_option_or_variable(board_path, "MUXBENCH_BOARD");
    g_autofree char *via = vias ? g_strjoinv(",", vias) : NULL;
    cli->via = via;
    cli->stretch = stretch;
    cli->log_path = log_path;
    mux_cli_init_for_command(cli);
    const bool can_run = load_board_file_for_command(cli, command, error);
    const MuxExit status =
        can_run ? command->run(cli, (const char *const *)args, error) : MUX_EXIT_USAGE;
    mux_cli_finish_command(cli, status, error);
    return status;
}

static MuxExit run_command_line(MuxCli *cli, char **argv, GError **error)
{
    if (g_strcmp0(argv[1], "complete") == 0) {
        mux_print_shell_completions(argv + 2, global_options);
        return MUX_EXIT_DONE;
    }
    const Prescan prescan = prescan_arguments(argv);
    const bool help_command = g_strcmp0(prescan.words[0], "help") == 0;
    cli->json = prescan.json;
    if (prescan.version) {
        puts("muxctl " MUX_VERSION);
    } else if (prescan.help || help_command) {
        show_help(help_command ? prescan.words + 1 : prescan.words, error);
    } else if (!prescan.words[0]) {
        mux_fail(error, MUX_ERROR_INPUT,
                 "no command was given\n"
                 "muxctl --help lists the commands. A good first command is muxctl chips.");
    } else {
        const MuxCliCommand *command = mux_command_find(prescan.words[0], prescan.words[1], error);
        if (command)
            return run_command(cli, command, argv, error);
    }
    return MUX_EXIT_DONE;
}

/* Sets the locale. Numbers keep the C locale, so that scripts can parse them. If the user has no
 * locale, text is treated as UTF-8. */
static void set_up_locale(void)
{
    if (!setlocale(LC_CTYPE, "") || g_str_equal(nl_langinfo(CODESET), "ANSI_X3.4-1968"))
        setlocale(LC_CTYPE, "C.UTF-8");
}

int main(int argc, char **argv)
{
    set_up_locale();
    g_autoptr(GCancellable) cancellable = g_cancellable_new();
    mux_signals_install_handlers(cancellable);

    MuxCli cli = { .cancellable = cancellable };
    g_autoptr(GError) error = NULL;
    const MuxExit status = run_command_line(&cli, argv, &error);
    mux_cli_flush_output(error ? NULL : &error);
    if (!error && (!mux_signals_get_caught() || cli.runs_until_stopped))
        return (int)status;

    const bool interrupted = !error || g_error_matches(error, G_IO_ERROR, G_IO_ERROR_CANCELLED);
    if (interrupted || mux_signals_get_caught() == SIGPIPE)
        mux_signals_raise_caught_signal_at_exit();
    /* A reader that closes the pipe early, such as head, is not an error to report. */
    if (error && mux_signals_get_caught() != SIGPIPE)
        mux_cli_report_error(&cli, error);
    fflush(stdout);
    return g_error_matches(error, MUX_ERROR, MUX_ERROR_INPUT) ||
                   g_error_matches(error, MUX_ERROR, MUX_ERROR_EXISTS)
               ? MUX_EXIT_USAGE
               : MUX_EXIT_FAILED;
}

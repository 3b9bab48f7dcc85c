/* muxctl pin: sets, reads and releases pins. */
#include "pin.h"

#include <stdio.h>

static gboolean release;

/* Returns "low" or "high", or NULL if the level is not known. */
static const char *get_level_name(const MuxPinState *pin)
{
    if (pin->level == MUX_PIN_LOW)
        return "low";
    return pin->level == MUX_PIN_HIGH ? "high" : NULL;
}

void mux_pin_print(const MuxPinState *pin)
{
    const char *level = get_level_name(pin);
    printf("%s=%s # %s", pin->name, pin->value, pin->place);
    if (level)
        printf(" is %s; %s", level, mux_source_name(pin->source));
    printf("%s\n", pin->is_alarm ? "; ALARM" : "");
}

void mux_json_add_pin(GString *json, const MuxPinState *pin)
{
    mux_json_open(json, pin->name, '{');
    mux_json_add_text(json, "value", pin->value);
    mux_json_add_text(json, "pin", pin->place);
    mux_json_add_text(json, "level", get_level_name(pin));
    mux_json_add_text(json, "source", mux_source_name(pin->source));
    mux_json_add_flag(json, "input", pin->is_input);
    mux_json_add_flag(json, "alarm", pin->is_alarm);
    mux_json_add_flag(json, "held", pin->is_held);
    mux_json_close(json, '}');
}

/* Whether one of `settings` sets `pin`. An empty list counts as all pins. */
static bool is_pin_asked_for(const MuxPinState *pin, const char *const *settings)
{
    for (const char *const *setting = settings; *setting; setting++) {
        g_autofree char *name = g_strndup(*setting, strcspn(*setting, "="));
        if (g_ascii_strcasecmp(g_strstrip(name), pin->name) == 0)
            return true;
    }
    return !*settings;
}

static void show_pins(const MuxCli *cli, const MuxBoardView *view, const char *const *settings)
{
    g_autoptr(GString) json = g_string_new(NULL);
    mux_json_open(json, NULL, '{');
    mux_json_add_text(json, "adapter", mux_bench_get_info(cli->bench)->id);
    mux_json_open(json, "pins", '{');
    for (size_t i = 0; i < view->pins->len; i++) {
        const MuxPinState *pin = &g_array_index(view->pins, MuxPinState, i);
        if (!is_pin_asked_for(pin, settings))
            continue;
        if (cli->json)
            mux_json_add_pin(json, pin);
        else
            mux_pin_print(pin);
    }
    mux_json_close(json, '}');
    if (cli->json)
        mux_json_close_and_print(json);
}

static MuxExit read_pins(MuxCli *cli, GError **error)
{
    g_autoptr(MuxBoardView) view = mux_cli_open_adapter_and_log(cli, error)
                                       ? mux_bench_read_pins(cli->bench, false, error)
                                       : NULL;
    if (!view)
        return MUX_EXIT_FAILED;
    show_pins(cli, view, (const char *[]){ NULL });
    if (!view->pins->len && view->board->name)
        mux_cli_print_message("the board %s has no pins\nName them under \"pins\" in %s.",
                              view->board->name, view->board->path);
    else if (!view->pins->len)
        mux_cli_print_message(
            "%s has no spare pins\nUse an FTDI adapter, or name the pins of a port "
            "expander in a board file.",
            mux_bench_get_info(cli->bench)->id);
    return MUX_EXIT_DONE;
}

/* Whether any setting is for a pin of the adapter. A wrong setting is skipped here, because the
 * bench reports it. */
static bool sets_adapter_pin(const MuxBoard *board, const char *const *settings)
{
    if (!board->name)
        return true;
    for (MuxPinSetting setting; *settings; settings++) {
        if (mux_board_parse_pin_setting(board, *settings, &setting, NULL) && !setting.pin->expander)
            return true;
    }
    return false;
}

static MuxExit set_pins(MuxCli *cli, const char *const *settings, GError **error)
{
    g_autoptr(MuxBoardView) before =
        mux_cli_open_bench(cli, error) ? mux_bench_get_board(cli->bench, error) : NULL;
    if (!before)
        return MUX_EXIT_FAILED;
    const bool is_connected = sets_adapter_pin(before->board, settings)
                                  ? mux_cli_connect_to_hold_pins(cli, error)
                                  : mux_cli_open_adapter_and_log(cli, error);
    if (!is_connected)
        return MUX_EXIT_FAILED;
    /* A VCD log must declare all its signals before its first row, so give the log the list of pins
     * now. */
    g_autoptr(MuxBoardView) connected = cli->log ? mux_bench_get_board(cli->bench, NULL) : NULL;
    if (connected) {
        for (size_t i = 0; i < connected->pins->len; i++)
            mux_log_writer_add_pin(cli->log, g_array_index(connected->pins, MuxPinState, i).name);
    }
    if (!mux_bench_set_pins(cli->bench, settings, error))
        return MUX_EXIT_FAILED;
    g_autoptr(MuxBoardView) after = mux_bench_get_board(cli->bench, error);
    if (!after)
        return MUX_EXIT_FAILED;
    show_pins(cli, after, settings);
    return MUX_EXIT_DONE;
}

/* Releasing must work even if the board file has mistakes, so this does not load the board. */
static MuxExit release_pins(MuxCli *cli, GError **error)
{
    /* If no holder is running, opening the adapter releases any pins that a killed program left
     * driven. */
    if (!mux_cli_open_adapter_and_log(cli, error))
        return MUX_EXIT_FAILED;
    g_autoptr(MuxBoardView) before = mux_bench_get_board(cli->bench, error);
    if (!before || !mux_bench_release_pins(cli->bench, error))
        return MUX_EXIT_FAILED;
    g_autoptr(MuxBoardView) after = mux_bench_get_board(cli->bench, error);
    if (!after)
        return MUX_EXIT_FAILED;
    const char *adapter = mux_bench_get_info(cli->bench)->id;
    if (mux_board_view_holds_pins(before))
        mux_cli_print_message("%s has released its pins", adapter);
    else
        mux_cli_print_message("no program was driving the pins of %s; all its pins are released",
                              adapter);
    if (cli->json)
        show_pins(cli, after, (const char *[]){ NULL });
    return MUX_EXIT_DONE;
}

static MuxExit run_pin(MuxCli *cli, const char *const *args, GError **error)
{
    if (release && args[0]) {
        mux_fail(error, MUX_ERROR_INPUT,
                 "--release releases all the adapter's pins, and takes no argument\n"
                 "Leave out the argument %s, or leave out --release.",
                 args[0]);
        return MUX_EXIT_USAGE;
    }
    if (release)
        return release_pins(cli, error);
    if (!mux_cli_load_board(cli, error))
        return MUX_EXIT_USAGE;
    return args[0] ? set_pins(cli, args, error) : read_pins(cli, error);
}

static const GOptionEntry options[] = {
    { "release", 0, 0, G_OPTION_ARG_NONE, &release,
      "stop driving the adapter's pins, and end the background muxctl that drives them" },
    { NULL },
};

const MuxCliCommand mux_command_pin = {
    .name = "pin",
    .arguments = "[PIN=VALUE...]",
    .summary = "set some pins, or read all pins",
    .help =
        "Set a board's pin to on or off; the board file says which level that is. With no board\n"
        "file, set a spare pin of the adapter to low, high or input.\n"
        "A pin of the adapter keeps its level only while a program has the adapter open. If no\n"
        "program has, this command leaves a muxctl running in the background.\n\n"
        "  muxctl --board rack.yaml pin power=on reset=off\n"
        "  muxctl pin C5=low\n"
        "  muxctl pin --release",
    .options = options,
    .max_args = -1,
    .runs_without_board = true,
    .run = run_pin,
};

/* muxctl route: connects a board's inputs to its outputs, and prints which signal each output
 * carries. */
#include "../chips/wiring.h"
#include "../chips/writes.h"
#include "../labels.h"

#include "board/trace.h"

#include <stdio.h>

static gboolean dry_run, force;

static MuxSignalHop get_hop(const MuxSignalPath *path, size_t position)
{
    return g_array_index(path->hops, MuxSignalHop, position);
}

static void append_path(GString *line, const MuxSignalPath *path)
{
    const MuxSignalHop first = get_hop(path, 0);
    g_autofree char *start = path->input ? g_strdup(path->input->name)
                                         : mux_wiring_format_input((MuxChipInput){
                                               .device = first.at.device, .input = first.input });
    g_string_append_printf(line, "; %s%s %s", start, path->input ? "" : " (no board input)",
                           path->is_blocked ? "is selected but blocked, through" : "through");
    for (size_t i = 0; i < path->hops->len; i++) {
        const MuxSignalHop hop = get_hop(path, i);
        g_autofree char *route = mux_wiring_format_output(hop.at);
        g_string_append_printf(line, " %s=%s", route, hop.input->id);
    }
}

static void print_output(const MuxBoardOutput *output, const MuxOutputSignals *signals)
{
    g_autofree char *value = mux_output_signals_format_inputs(signals);
    g_autoptr(GString) line = g_string_new(NULL);
    g_string_printf(line, "%s=%s # ", output->name, value);
    if (!g_str_equal(output->label, output->name))
        g_string_append_printf(line, "%s; ", output->label);
    g_string_append(line, mux_source_name(signals->source));
    if (signals->held)
        g_string_append_printf(line, "; the pin %s keeps %s %s", signals->held->held_by,
                               signals->held->name,
                               signals->held->is_unpowered ? "without power" : "in reset");
    for (size_t i = 0; i < signals->paths->len; i++)
        append_path(line, signals->paths->pdata[i]);
    g_autofree char *one_line = mux_cli_join_text_into_one_line(line->str);
    puts(one_line);
}

static void add_path(GString *json, const MuxSignalPath *path)
{
    mux_json_open(json, NULL, '{');
    mux_json_add_text(json, "input", path->input ? path->input->name : NULL);
    mux_json_add_flag(json, "blocked", path->is_blocked);
    mux_json_open(json, "through", '[');
    for (size_t i = 0; i < path->hops->len; i++) {
        const MuxSignalHop hop = get_hop(path, i);
        mux_json_open(json, NULL, '{');
        mux_json_add_text(json, "device", hop.at.device->device->name);
        mux_json_add_text(json, "field", hop.at.route->id);
        mux_json_add_text(json, "value", hop.input->id);
        mux_json_close(json, '}');
    }
    mux_json_close(json, ']');
    mux_json_close(json, '}');
}

static void add_output(GString *json, const MuxBoardOutput *output, const MuxOutputSignals *signals)
{
    g_autofree char *value = mux_output_signals_format_inputs(signals);
    mux_json_open(json, output->name, '{');
    mux_json_add_text(json, "value", signals->source == MUX_SOURCE_UNKNOWN ? NULL : value);
    mux_json_add_text(json, "label", output->label);
    mux_json_add_text(json, "source", mux_source_name(signals->source));
    mux_json_add_text(json, "held_by", signals->held ? signals->held->held_by : NULL);
    mux_json_open(json, "paths", '[');
    for (size_t i = 0; i < signals->paths->len; i++)
        add_path(json, signals->paths->pdata[i]);
    mux_json_close(json, ']');
    mux_json_close(json, '}');
}

/* Whether one of `routes` is for `output`. An empty list counts as all outputs. */
static bool is_output_asked_for(const MuxBoard *board, const MuxBoardOutput *output,
                                const char *const *routes)
{
    for (const char *const *text = routes; *text; text++) {
        MuxBoardRoute route;
        if (mux_board_parse_route(board, *text, &route, NULL) && route.output == output)
            return true;
    }
    return !*routes;
}

/* Prints the outputs of `routes`. If `json` is not NULL, adds them to `json` instead. */
static void show_outputs(GString *json, const MuxBoard *board, const GPtrArray *devices,
                         const char *const *routes)
{
    g_autoptr(GPtrArray) matched = mux_board_copy_devices_with_states(board, devices);
    if (json)
        mux_json_open(json, "outputs", '{');
    for (size_t i = 0; i < board->outputs->len; i++) {
        const MuxBoardOutput *output = board->outputs->pdata[i];
        if (!is_output_asked_for(board, output, routes))
            continue;
        g_autoptr(MuxOutputSignals) signals =
            mux_board_trace_signals_at_output(board, matched, output->from);
        if (json)
            add_output(json, output, signals);
        else
            print_output(output, signals);
    }
    if (json)
        mux_json_close(json, '}');
}

static bool check_routes_can_be_parsed(const MuxBoard *board, const char *const *routes,
                                       GError **error)
{
    for (MuxBoardRoute route; *routes; routes++) {
        if (!mux_board_parse_route(board, *routes, &route, error))
            return false;
    }
    return true;
}

static void warn_of_no_outputs(const MuxBoard *board)
{
    if (board->name)
        mux_cli_print_message("the board %s has no outputs\nName them under \"outputs\" in %s.",
                              board->name, board->path);
    else
        mux_cli_print_message(
            "no board is open, so there are no outputs\nOpen one with --board FILE.");
}

static void print_writes_and_outputs(MuxCli *cli, const MuxBoard *board, GPtrArray *writes,
                                     GPtrArray *devices, const char *const *routes)
{
    g_autoptr(GString) json = cli->json ? g_string_new(NULL) : NULL;
    if (json) {
        mux_json_open(json, NULL, '{');
        mux_json_add_text(json, "adapter", mux_bench_get_info(cli->bench)->id);
        mux_json_add_text(json, "board", board->name);
    }
    if (routes[0])
        mux_writes_show(json, writes, !dry_run);
    /* A dry run prints only a script, which muxctl run accepts. */
    const bool prints_script = !json && dry_run && routes[0];
    if (!prints_script)
        show_outputs(json, board, devices, routes);
    if (json)
        mux_json_close_and_print(json);
}

static MuxExit run_route(MuxCli *cli, const char *const *args, GError **error)
{
    if (cli->board && !check_routes_can_be_parsed(cli->board, args, error))
        return MUX_EXIT_USAGE;
    if (!mux_cli_open_adapter_and_log(cli, error))
        return MUX_EXIT_FAILED;
    const MuxApplyFlags flags = (dry_run ? MUX_APPLY_DRY_RUN : 0) | (force ? MUX_APPLY_FORCE : 0);
    g_autoptr(GPtrArray) devices = NULL;
    g_autoptr(GPtrArray) writes = mux_bench_make_routes(cli->bench, args, flags, &devices, error);
    g_autoptr(MuxBoardView) view = writes ? mux_bench_get_board(cli->bench, error) : NULL;
    if (!view)
        return MUX_EXIT_FAILED;
    print_writes_and_outputs(cli, view->board, writes, devices, args);
    if (!view->board->outputs->len)
        warn_of_no_outputs(view->board);
    return MUX_EXIT_DONE;
}

static const GOptionEntry options[] = {
    MUX_OPTION_DRY_RUN(&dry_run),
    { "force", 0, 0, G_OPTION_ARG_NONE, &force,
      "make the route even if that changes the signal at another output" },
    { NULL },
};

const MuxCliCommand mux_command_route = {
    .name = "route",
    .arguments = "[OUTPUT=INPUT...]",
    .summary = "connect a board's inputs to its outputs, or print the signal at each output",
    .help =
        "The command finds a path through the board's chips, and sets each chip on that path. If\n"
        "you give several routes, it finds paths that fit together. OUTPUT=none turns an output "
        "off.\n"
        "A route that would change another output is refused, unless you name that output too.\n\n"
        "  muxctl --board rack.yaml route monitor=bluray recorder=console\n"
        "  muxctl route monitor=none\n"
        "  muxctl route",
    .options = options,
    .max_args = -1,
    .run = run_route,
};

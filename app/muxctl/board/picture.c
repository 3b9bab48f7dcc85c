/* muxctl board picture: saves the board's picture as SVG. */
#include "../presets/common.h"

#include "board/svg.h"

static gboolean force;

static const GOptionEntry options[] = {
    { .long_name = "force",
      .arg = G_OPTION_ARG_NONE,
      .arg_data = &force,
      .description = "replace the file if it exists" },
    G_OPTION_ENTRY_NULL,
};

static bool check_file_name(const char *path, GError **error)
{
    g_autofree char *lower_case = g_ascii_strdown(path, -1);
    return g_str_has_suffix(lower_case, ".svg") ||
           mux_fail(error, MUX_ERROR_INPUT,
                    "%s does not end in .svg\n"
                    "muxctl saves the picture as SVG. The window can also save it as PNG.",
                    path);
}

static void print_json(const MuxCli *cli, const MuxBoard *board, const char *path)
{
    g_autoptr(GString) json = g_string_new(NULL);
    mux_json_open(json, NULL, '{');
    mux_json_add_text(json, "adapter", mux_bench_get_info(cli->bench)->id);
    mux_json_add_text(json, "board", board->name);
    mux_json_add_text(json, "path", path);
    mux_json_close_and_print(json);
}

static MuxExit run_picture(MuxCli *cli, const char *const *args, GError **error)
{
    const char *path = args[0];
    if (!check_file_name(path, error) || !mux_cli_open_adapter_and_log(cli, error))
        return MUX_EXIT_FAILED;
    const char *const no_routes[] = { NULL };
    g_autoptr(GPtrArray) devices = NULL;
    g_autoptr(GPtrArray) writes = mux_bench_make_routes(cli->bench, no_routes, 0, &devices, error);
    g_autoptr(MuxBoardView) view = writes ? mux_bench_get_board(cli->bench, error) : NULL;
    if (!view)
        return MUX_EXIT_FAILED;

    g_autoptr(GPtrArray) matched = mux_board_copy_devices_with_states(view->board, devices);
    g_autoptr(MuxDrawing) drawing = mux_drawing_new_for_report(view->board, matched);
    g_autofree char *svg = mux_drawing_format_svg(drawing);
    if (!mux_cli_save_text(path, svg, force, error))
        return MUX_EXIT_FAILED;
    if (cli->json)
        print_json(cli, view->board, path);
    return MUX_EXIT_DONE;
}

const MuxCliCommand mux_command_board_picture = {
    .name = "board picture",
    .arguments = "FILE",
    .summary = "save a picture of the board and its present signal paths, as SVG",
    .help = "The command reads the chips that the signals pass through, and changes no setting.\n\n"
            "  muxctl --board rack.yaml board picture rack.svg",
    .options = options,
    .min_args = 1,
    .max_args = 1,
    .run = run_picture,
};

#include "common.h"

#include "chip/pins.h"
#include "preset/board-presets.h"

#include <stdio.h>

static char *to, *output;
static GStrv moves;
static gboolean force;

static const GOptionEntry options[] = {
    { "to", 0, 0, G_OPTION_ARG_STRING, &to,
      "the export format: a C header, a shell script or a muxctl command (default: from OUT's "
      "extension)",
      "c|sh|muxctl" },
    { "output", 'o', 0, G_OPTION_ARG_FILENAME, &output,
      "write the export to this file, instead of standard output", "OUT" },
    { "force", 0, 0, G_OPTION_ARG_NONE, &force, "replace the file if it exists" },
    MUX_OPTION_ADDRESS(&moves),
    { NULL },
};

static const struct {
    const char *id, *extension;
} formats[] = {
    [MUX_EXPORT_C] = { .id = "c", .extension = ".h" },
    [MUX_EXPORT_SH] = { .id = "sh", .extension = ".sh" },
    [MUX_EXPORT_MUXCTL] = { .id = "muxctl", .extension = NULL },
};

static bool choose_format(MuxExportFormat *format, GError **error)
{
    for (*format = 0; *format < G_N_ELEMENTS(formats); ++*format) {
        const char *extension = formats[*format].extension;
        const bool is_named_by_option = to && g_ascii_strcasecmp(to, formats[*format].id) == 0;
        const bool is_named_by_extension =
            !to && output && extension && g_str_has_suffix(output, extension);
        if (is_named_by_option || is_named_by_extension)
            return true;
    }
    g_autofree char *cause = to ? g_strdup_printf("'%s' is not a format to export to", to) : NULL;
    return mux_fail(error, MUX_ERROR_INPUT,
                    "%s\nUse --to c for a header, --to sh for a script of i2ctransfer lines, or "
                    "--to muxctl for one command line.",
                    cause ? cause : "no format is given");
}

static bool has_port_expander(const MuxPreset *preset)
{
    for (size_t i = 0; i < preset->devices->len; i++) {
        const MuxPresetDevice *device = preset->devices->pdata[i];
        g_auto(GStrv) pins = mux_chip_list_pins(device->chip);
        if (*pins)
            return true;
    }
    return false;
}

/* Fails if the export would be unsafe for the board. The board is the one given with --board, or
 * else the one that is open on the adapter. With no board and no adapter, the export is allowed. */
static bool check_export_is_safe_for_board(MuxCli *cli, const MuxPreset *preset,
                                           MuxExportFormat format, GError **error)
{
    if (cli->board)
        return mux_board_check_preset_export_is_safe(cli->board, preset, format, error);
    g_autoptr(MuxBoardView) view = has_port_expander(preset) && mux_cli_open_bench(cli, NULL)
                                       ? mux_bench_get_board(cli->bench, NULL)
                                       : NULL;
    return !view || mux_board_check_preset_export_is_safe(view->board, preset, format, error);
}

static MuxExit run_preset_export(MuxCli *cli, const char *const *args, GError **error)
{
    MuxExportFormat format;
    if (cli->via)
        mux_fail(error, MUX_ERROR_INPUT,
                 "an export cannot be used with --via\n"
                 "Add the bus switch to the preset's devices, and add a 'via' key to the chip.");
    if (*error || !choose_format(&format, error))
        return MUX_EXIT_USAGE;
    g_autoptr(MuxPreset) preset = mux_cli_open_preset(cli, args[0], moves, error);
    g_autofree char *text = preset && check_export_is_safe_for_board(cli, preset, format, error)
                                ? mux_preset_export(preset, format, error)
                                : NULL;
    const char *path = g_strcmp0(output, "-") == 0 ? NULL : output;
    if (!text || (path && !mux_cli_save_text(path, text, force, error)))
        return MUX_EXIT_FAILED;
    g_autofree char *warning = mux_preset_format_export_warnings(preset);
    if (warning)
        mux_cli_print_message("warning: %s", warning);

    if (cli->json) {
        g_autoptr(GString) json = g_string_new(NULL);
        mux_json_open(json, NULL, '{');
        mux_json_add_text(json, "name", preset->name);
        mux_json_add_text(json, "format", formats[format].id);
        mux_json_add_text(json, "path", path);
        mux_json_add_text(json, "text", text);
        mux_json_close_and_print(json);
    } else if (!path) {
        fputs(text, stdout);
    }
    return MUX_EXIT_DONE;
}

const MuxCliCommand mux_command_preset_export = {
    .name = "preset export",
    .arguments = "FILE",
    .summary = "turn a preset into a C header or a shell script",
    .help = "The order of the writes, and the waits between them, are safe whatever state the\n"
            "chips are in. No adapter is needed.\n\n"
            "  muxctl preset export bench.yaml --to c -o bench.h",
    .options = options,
    .min_args = 1,
    .max_args = 1,
    .run = run_preset_export,
};

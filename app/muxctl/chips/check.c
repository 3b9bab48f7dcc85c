/* muxctl check: reports all mistakes in a board file or a description. For a preset, it reports
 * only the first mistake. */
#include "../cli.h"

#include "preset/board-presets.h"
#include "preset/preset.h"

#include <stdio.h>

static void add_file_check_result(GString *json, const char *path, const char *kind,
                                  const GPtrArray *mistakes, size_t n_examples)
{
    mux_json_open(json, NULL, '{');
    mux_json_add_text(json, "path", path);
    mux_json_add_text(json, "kind", kind);
    mux_json_add_int(json, "examples", (int64_t)n_examples);
    mux_json_open(json, "mistakes", '[');
    for (size_t i = 0; i < mistakes->len; i++)
        mux_json_add_error(json, NULL, mistakes->pdata[i]);
    mux_json_close(json, ']');
    mux_json_close(json, '}');
}

static void print_mistakes(const char *path, const GPtrArray *mistakes)
{
    for (size_t i = 0; i < mistakes->len; i++) {
        const GError *mistake = mistakes->pdata[i];
        mux_cli_print_message("%s", mistake->message);
    }
    printf("%s: %u mistake%s\n", path, mistakes->len, mistakes->len == 1 ? "" : "s");
}

/* Checks a chip description, and returns true if it has no mistake. `json` is NULL if the output is
 * plain text. */
static bool check_description(MuxCli *cli, const char *path, GString *json)
{
    size_t n_examples;
    g_autoptr(GPtrArray) mistakes = mux_description_check(path, &n_examples);
    g_autofree char *whole = g_canonicalize_filename(path, NULL);
    const MuxChip *chip = mistakes->len ? NULL : mux_catalog_find(cli->catalog, whole, NULL);
    if (chip && chip->address_note)
        mux_cli_print_message("note: %s", chip->address_note);
    if (json)
        add_file_check_result(json, path, "description", mistakes, n_examples);
    else if (mistakes->len)
        print_mistakes(path, mistakes);
    else if (n_examples)
        printf("%s: no mistakes; %zu example%s passed\n", path, n_examples,
               n_examples == 1 ? "" : "s");
    else
        printf("%s: no mistakes; it has no examples\n", path);
    return !mistakes->len;
}

static void print_board_item_counts(const char *path, const MuxBoard *board)
{
    const struct {
        const char *noun;
        unsigned count;
    } parts[] = { { .noun = "device", .count = board->devices->len },
                  { .noun = "input", .count = board->inputs->len },
                  { .noun = "output", .count = board->outputs->len },
                  { .noun = "link", .count = board->links->len },
                  { .noun = "pin", .count = board->pins->len },
                  { .noun = "sequence", .count = board->sequences->len },
                  { .noun = "limit", .count = board->limits->len } };
    printf("%s: no mistakes; it has", path);
    for (size_t i = 0; i < G_N_ELEMENTS(parts); i++) {
        if (parts[i].count || i == 0)
            printf("%s %u %s%s", i ? "," : "", parts[i].count, parts[i].noun,
                   parts[i].count == 1 ? "" : "s");
    }
    putchar('\n');
}

/* Checks a board file, and returns true if it has no mistake. `json` is NULL if the output is plain
 * text. */
static bool check_board(MuxCli *cli, const char *path, GString *json)
{
    g_autoptr(MuxBoardReport) report = mux_board_check(path, cli->catalog);
    mux_board_check_presets(report, path, cli->catalog);
    for (size_t i = 0; i < report->notes->len; i++)
        mux_cli_print_message("note: %s", (const char *)report->notes->pdata[i]);
    if (json)
        add_file_check_result(json, path, "board", report->mistakes, 0);
    else if (report->mistakes->len)
        print_mistakes(path, report->mistakes);
    else
        print_board_item_counts(path, report->board);
    return !report->mistakes->len;
}

/* Checks a preset, and returns true if it has no mistake. `json` is NULL if the output is plain
 * text. */
static bool check_preset(MuxCli *cli, const char *path, GString *json)
{
    g_autoptr(GError) error = NULL;
    g_autoptr(MuxPreset) preset = mux_preset_load(path, cli->catalog, &error);
    g_autoptr(GPtrArray) mistakes = g_ptr_array_new();
    if (error)
        g_ptr_array_add(mistakes, error);
    if (json)
        add_file_check_result(json, path, "preset", mistakes, 0);
    else if (error)
        print_mistakes(path, mistakes);
    else
        printf("%s: no mistakes; it is a preset\n", path);
    return !error;
}

static bool check_file(MuxCli *cli, const char *path, GString *json)
{
    const MuxFileKind kind = mux_file_get_kind(path);
    if (kind == MUX_FILE_BOARD)
        return check_board(cli, path, json);
    return kind == MUX_FILE_PRESET ? check_preset(cli, path, json)
                                   : check_description(cli, path, json);
}

/* Returns the file to check. `word` is a file name. If no such file exists, it may be a chip's id,
 * and the result is that chip's description. */
static const char *find_file_to_check(MuxCli *cli, const char *word)
{
    const bool is_file =
        mux_catalog_name_is_file_path(word) || g_file_test(word, G_FILE_TEST_EXISTS);
    const MuxChip *chip = is_file ? NULL : mux_catalog_find(cli->catalog, word, NULL);
    return chip && chip->path ? chip->path : word;
}

static MuxExit run_check(MuxCli *cli, const char *const *args, GError **error)
{
    g_autoptr(GString) json = cli->json ? g_string_new(NULL) : NULL;
    if (json) {
        mux_json_open(json, NULL, '{');
        mux_json_open(json, "files", '[');
    }
    bool sound = true;
    for (; *args; args++)
        sound = check_file(cli, find_file_to_check(cli, *args), json) && sound;
    if (json) {
        mux_json_close(json, ']');
        mux_json_close_and_print(json);
    }
    return sound ? MUX_EXIT_DONE : MUX_EXIT_USAGE;
}

const MuxCliCommand mux_command_check = {
    .name = "check",
    .arguments = "FILE...",
    .summary = "find the mistakes in a board file or a chip's description",
    .help =
        "All mistakes are reported at once, each with its line. For a board, the presets that its\n"
        "sequences load are checked too. For a description with no mistake, each example is run,\n"
        "and its bytes are compared with the expected bytes. The exit status is 2 after a mistake.",
    .runs_without_board = true,
    .min_args = 1,
    .max_args = -1,
    .run = run_check,
};

/* muxctl check: every mistake of a description, and its examples. */
#include "../cli.h"

#include "board/load.h"

#include <stdio.h>

static void add_file(GString *json, const char *path, const GPtrArray *mistakes, size_t n_examples)
{
    mux_json_open(json, NULL, '{');
    mux_json_add_text(json, "path", path);
    mux_json_add_int(json, "examples", (int64_t)n_examples);
    mux_json_open(json, "mistakes", '[');
    for (size_t i = 0; i < mistakes->len; i++)
        mux_json_add_error(json, NULL, mistakes->pdata[i]);
    mux_json_close(json, ']');
    mux_json_close(json, '}');
}

static void print_file(const char *path, const GPtrArray *mistakes, size_t n_examples)
{
    for (size_t i = 0; i < mistakes->len; i++) {
        const GError *mistake = mistakes->pdata[i];
        mux_cli_say("%s", mistake->message);
    }
    if (mistakes->len)
        printf("%s: %u mistake%s\n", path, mistakes->len, mistakes->len == 1 ? "" : "s");
    else if (n_examples)
        printf("%s: no mistakes; %zu example%s passed\n", path, n_examples,
               n_examples == 1 ? "" : "s");
    else
        printf("%s: no mistakes; it has no examples\n", path);
}

/* An id stands for its description, unless a file has that name. */
static const char *find_path(MuxCli *cli, const char *word)
{
    const bool is_file = mux_catalog_is_path(word) || g_file_test(word, G_FILE_TEST_EXISTS);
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
    for (; *args; args++) {
        const char *path = find_path(cli, *args);
        if (mux_file_is_board(path)) {
            g_autoptr(MuxBoardReport) report = mux_board_check(path, cli->catalog);
            print_file(path, report->mistakes, 0);
            sound = sound && report->board;
            continue;
        }
        size_t n_examples;
        g_autoptr(GPtrArray) mistakes = mux_description_check(path, &n_examples);
        g_autofree char *whole = g_canonicalize_filename(path, NULL);
        const MuxChip *chip = mistakes->len ? NULL : mux_catalog_find(cli->catalog, whole, NULL);
        if (chip && chip->address_note)
            mux_cli_say("note: %s", chip->address_note);
        if (json)
            add_file(json, path, mistakes, n_examples);
        else
            print_file(path, mistakes, n_examples);
        sound = sound && !mistakes->len;
    }
    if (json) {
        mux_json_close(json, ']');
        mux_json_finish(json);
    }
    return sound ? MUX_EXIT_DONE : MUX_EXIT_USAGE;
}

const MuxCommand mux_command_check = {
    .name = "check",
    .arguments = "FILE...",
    .summary = "find the mistakes in a chip's description",
    .help = "It reports all of them at once, each with its line. If there is none, it runs the\n"
            "description's examples, and compares the bytes. It exits with 2 if anything is wrong.",
    .min_args = 1,
    .max_args = -1,
    .run = run_check,
};

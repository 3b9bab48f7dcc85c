#include "log-readings.h"

#include <stdio.h>
#include <string.h>

MuxFileDraft *mux_log_readings_open(const char *path, bool force, GError **error)
{
    const char *extension = strrchr(path, '.');
    if (!extension || g_ascii_strcasecmp(extension, ".csv") != 0) {
        mux_fail(error, MUX_ERROR_INPUT,
                 "--readings writes CSV, but %s is not a CSV file's name\n"
                 "End the file's name with .csv.",
                 path);
        return NULL;
    }
    MuxFileDraft *draft = mux_file_draft_open(path, force ? MUX_SAVE_REPLACE : MUX_SAVE_NEW, error);
    if (g_error_matches(*error, MUX_ERROR, MUX_ERROR_EXISTS)) {
        g_clear_error(error);
        mux_fail(error, MUX_ERROR_EXISTS,
                 "%s already exists\nChoose another name, or add --force to replace it.", path);
    }
    return draft;
}

static bool write_to_draft(const char *text, size_t length, void *draft, GError **error)
{
    return mux_file_draft_write(draft, text, length, error);
}

static bool print_text(const char *text, size_t length, void *data, GError **error)
{
    fwrite(text, 1, length, stdout);
    return mux_cli_flush_output(error);
}

bool mux_log_readings_write(const MuxCli *cli, const MuxReadingsTable *table, MuxFileDraft *draft,
                            GError **error)
{
    g_autoptr(GPtrArray) warnings = mux_readings_table_list_warnings(table);
    for (size_t i = 0; i < warnings->len; i++)
        mux_cli_print_message("warning: %s", (const char *)warnings->pdata[i]);
    if (draft && !(mux_readings_table_write_csv(table, write_to_draft, draft, error) &&
                   mux_file_draft_finish(draft, error)))
        return false;
    if (!cli->json)
        return draft || mux_readings_table_write_csv(table, print_text, NULL, error);

    g_autoptr(GString) json = g_string_new(NULL);
    mux_json_open(json, NULL, '{');
    mux_readings_table_add_json(table, json);
    mux_json_open(json, "warnings", '[');
    for (size_t i = 0; i < warnings->len; i++)
        mux_json_add_text(json, NULL, warnings->pdata[i]);
    mux_json_close(json, ']');
    mux_json_close_and_print(json);
    return true;
}

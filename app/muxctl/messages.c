/* Prints notices and errors for the user. */
#include "cli.h"

#include <errno.h>
#include <stdio.h>

void mux_cli_print_message(const char *format, ...)
{
    va_list args;
    va_start(args, format);
    g_autofree char *text = g_strdup_vprintf(format, args);
    va_end(args);
    g_auto(GStrv) lines = g_strsplit(g_strchomp(text), "\n", -1);
    g_autofree char *indented = g_strjoinv("\n  ", lines);
    /* This keeps the order of the lines if standard output and standard error go to one file. */
    fflush(stdout);
    fprintf(stderr, "muxctl: %s\n", indented);
}

bool mux_cli_flush_output(GError **error)
{
    const int cause = fflush(stdout) == 0 ? 0 : errno;
    if (!ferror(stdout))
        return true;
    return mux_fail(error, MUX_ERROR_WRITE,
                    "cannot write to standard output%s%s\n"
                    "The output is incomplete. Free some space, or send the output somewhere else.",
                    cause ? ": " : "", cause ? g_strerror(cause) : "");
}

void mux_cli_report_error(const MuxCli *cli, const GError *error)
{
    mux_cli_print_message("%s", error->message);
    if (!cli->json)
        return;
    g_autoptr(GString) json = g_string_new(NULL);
    mux_json_open(json, NULL, '{');
    mux_json_add_error(json, "error", error);
    mux_json_close(json, '}');
    mux_json_print(json);
}
